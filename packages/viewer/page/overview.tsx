import type { FindingGroup, LabelTotals, ProcessSummary } from "@vkstrata/analysis";
import {
  counted,
  countBySeverity,
  describeCost,
  describeMessage,
  describePlace,
  formatAmount,
  formatCount,
  formatDuration,
  formatLabels,
  formatShare,
  timedLayer,
} from "@vkstrata/analysis/wording";
import type { ProcessReport } from "@vkstrata/viewer";
import type { VNode } from "preact";
import { Badge, Card } from "./parts";

const TOP_FINDINGS = 3;
const TOP_LABELS = 6;

interface OverviewProps {
  process: ProcessReport;
  onLabel: (labels: readonly string[]) => void;
  onFinding: (id: string) => void;
}

export function Overview({ process: { summary, verdict }, onLabel, onFinding }: OverviewProps): VNode {
  const { findings, devices, frameTimes } = summary;
  const totals = timedLayer(summary.labelTotals);
  const setting = [
    ...devices.map(({ name, apiVersion }) => name + (apiVersion && `, Vulkan ${apiVersion}`)),
    `pid ${summary.pid}`,
    summary.startUnixMs > 0 &&
      new Date(summary.startUnixMs).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
  ];
  return (
    <>
      <section id="overview" class="card verdict" data-tone={verdict.tone} aria-label="Overview">
        <div>
          <h1>{verdict.headline}</h1>
          {verdict.details.map((text) => (
            <p key={text}>{text}</p>
          ))}
          <p class="muted small">{setting.filter(Boolean).join(" · ")}</p>
        </div>
        <Figures summary={summary} />
      </section>
      <div class="pair">
        <Card id="top-findings" title="Top findings" tools={<span class="muted">{countBySeverity(findings)}</span>}>
          {findings.length === 0 && <p class="muted">No layer reported anything.</p>}
          {findings.slice(0, TOP_FINDINGS).map((group) => (
            <TopFinding
              key={JSON.stringify([group.layer, group.id, group.site])}
              group={group}
              frames={frameTimes?.frames ?? 0}
              onClick={() => onFinding(group.id)}
            />
          ))}
        </Card>
        <Card
          id="top-labels"
          title="Costliest labels"
          tools={
            totals && (
              <span class="muted">
                {totals.frames.timed > 0 ? "GPU time" : "Workloads"}
                {frameTimes ? ", mean per frame" : ""}
              </span>
            )
          }
        >
          {totals ? (
            <TopLabels totals={totals} onLabel={onLabel} />
          ) : (
            <p class="muted">No workloads were recorded. The timeline layer records them.</p>
          )}
        </Card>
      </div>
    </>
  );
}

function Figures({ summary: { frameTimes } }: { summary: ProcessSummary }): VNode | null {
  const later = frameTimes?.later;
  if (!later) return null;
  const duration = (nanoseconds: number | undefined): string =>
    nanoseconds === undefined ? "–" : formatDuration(nanoseconds);
  const figures = {
    Median: duration(later.medianNs),
    p95: duration(later.p95Ns),
    p99: duration(later.p99Ns),
    "Frames a second": later.meanNs > 0 ? formatAmount(1e9 / later.meanNs) : "–",
    Frames: formatCount(frameTimes.frames),
    Hitches: formatCount(later.hitchCount),
  };
  return (
    <dl class="figures">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function TopFinding({ group, frames, onClick }: { group: FindingGroup; frames: number; onClick: () => void }): VNode {
  const [place] = group.places;
  const context = [describeCost(group, frames), place && `inside ${describePlace(place)}`].filter(Boolean).join(", ");
  return (
    <button class="row top-finding" onClick={onClick}>
      <span class="line">
        <Badge kind={group.severity} />
        <code class="cut">{group.id}</code>
        <span class="muted">{counted(group.count, "time")}</span>
      </span>
      <span class="cut">{describeMessage(group)}</span>
      {context && <span class="cut muted">{context}</span>}
    </button>
  );
}

function TopLabels({
  totals: { rows, frames },
  onLabel,
}: {
  totals: LabelTotals;
  onLabel: OverviewProps["onLabel"];
}): VNode {
  const isTimed = frames.timed > 0;
  const costs = rows.map(({ gpuNs = 0, workloads }) => (isTimed ? gpuNs : workloads));
  const all = costs.reduce((sum, cost) => sum + cost, 0) || 1;
  return (
    <>
      {rows.slice(0, TOP_LABELS).map(({ labels }, index) => {
        const cost = costs[index] ?? 0;
        return (
          <button key={index} class="row top-label" onClick={() => onLabel(labels)}>
            <span class="cut">{formatLabels(labels) || "(no label)"}</span>
            <span class="meter">
              <span style={{ width: `${(100 * cost) / (costs[0] || 1)}%` }} />
            </span>
            <span class="number">
              {isTimed ? formatDuration(cost / frames.timed) : formatAmount(cost / frames.all)}
            </span>
            <span class="number muted">{formatShare(cost / all)}</span>
          </button>
        );
      })}
      {rows.every(({ labels }) => labels.length === 0) && (
        <p class="muted small">The program sets no labels. vkCmdBeginDebugUtilsLabelEXT names its passes here.</p>
      )}
    </>
  );
}
