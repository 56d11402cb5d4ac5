import type { ProcessReport, ReportModel } from "@vkstrata/viewer";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Counters } from "./counters";
import { Coverage } from "./coverage";
import { Crashes } from "./crash";
import { Findings, NO_FILTER } from "./findings";
import { FrameChart } from "./frame-chart";
import { Overview } from "./overview";
import { Card, jumpTo } from "./parts";
import { type Theme, useTheme } from "./theme";
import { Timeline } from "./timeline/timeline";
import { initialView, type View, viewOfFrame } from "./timeline/view";

interface AppProps {
  model: ReportModel;
  controls: HTMLElement;
  onProcess: (file: string | undefined) => void;
}

export function App({ model, controls, onProcess }: AppProps): VNode {
  const [theme, toggleTheme] = useTheme();
  const [file, setFile] = useState<string>();
  const process = model.processes.find(({ summary }) => summary.file === file) ?? model.processes[0];
  const summary = process?.summary;
  const slot = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => slot.current?.append(controls), [controls]);
  useLayoutEffect(() => {
    document.title = summary ? `${summary.program} · vkstrata report` : "vkstrata report";
    setFile(summary?.file);
    onProcess(summary?.file);
  }, [summary?.file]);

  return (
    <>
      <header>
        <div class="bar">
          <span class="brand">vkstrata</span>
          {model.processes.length > 1 ? (
            <select aria-label="Process" value={summary?.file} onChange={(event) => setFile(event.currentTarget.value)}>
              {model.processes.map(({ summary, verdict }) => (
                <option
                  key={summary.file}
                  value={summary.file}
                >{`${summary.program} (pid ${summary.pid}): ${verdict.headline}`}</option>
              ))}
            </select>
          ) : (
            <span class="program">{summary?.program}</span>
          )}
          <nav aria-label="Sections">
            {process &&
              [...sectionsOf(process), ...(model.coverage ? ["Coverage"] : [])].map((name) => (
                <a key={name} href={`#${name.toLowerCase()}`}>
                  {name}
                </a>
              ))}
          </nav>
          <button onClick={toggleTheme}>{theme.name === "dark" ? "Light" : "Dark"} theme</button>
        </div>
        <div ref={slot} />
      </header>
      <main>
        {[
          ...model.notes,
          ...(process?.leftOut.length
            ? [`${process.leftOut.join(" ")} Totals and statistics cover the whole run, and so does vkstrata export.`]
            : []),
        ].map((note) => (
          <p key={note} class="note">
            {note}
          </p>
        ))}
        {process ? <Process key={summary?.file} process={process} theme={theme} /> : <h1>Nothing was captured.</h1>}
        {model.coverage && <Coverage coverage={model.coverage} />}
      </main>
    </>
  );
}

function sectionsOf({ summary, frames, timeline }: ProcessReport): string[] {
  return [
    "Overview",
    summary.crashes.length > 0 && "Crash",
    frames.frame.length > 0 && "Frames",
    timeline.tracks.length > 0 && "Timeline",
    summary.labelTotals.length > 0 && "Counters",
    "Findings",
  ].filter((name) => name !== false);
}

function Process({ process, theme }: { process: ProcessReport; theme: Theme }): VNode {
  const [chosenView, setView] = useState<View>();
  const [query, setQuery] = useState("");
  const [filter, setFilter] = useState(NO_FILTER);
  const view = chosenView ?? initialView(process);
  const sections = sectionsOf(process);

  const showFrame = (frame: number): void => setView((current) => viewOfFrame(process, frame) ?? current);
  // These three are kept as they are while the timeline moves.
  const overview = useMemo(() => {
    const showLabel = (labels: readonly string[]): void => {
      setQuery(labels.at(-1) ?? "");
      jumpTo("timeline");
    };
    const showFinding = (id: string): void => {
      setFilter({ ...NO_FILTER, text: id });
      jumpTo("findings");
    };
    return (
      <>
        <Overview process={process} onLabel={showLabel} onFinding={showFinding} />
        <Crashes summary={process.summary} />
      </>
    );
  }, [process]);
  const counters = useMemo(() => <Counters process={process} />, [process]);
  const findings = useMemo(() => {
    const jumpToFrame = (frame: number): void => {
      showFrame(frame);
      jumpTo("timeline");
    };
    return <Findings process={process} filter={filter} onFilter={setFilter} onFrame={jumpToFrame} />;
  }, [process, filter]);

  return (
    <>
      {overview}
      {sections.includes("Frames") && (
        <Card id="frames" title="Frames">
          <FrameChart process={process} theme={theme} view={view} onFrame={showFrame} />
        </Card>
      )}
      {sections.includes("Timeline") && (
        <Timeline
          timeline={process.timeline}
          theme={theme}
          view={view}
          onView={setView}
          query={query}
          onQuery={setQuery}
        />
      )}
      {sections.includes("Counters") && counters}
      {findings}
    </>
  );
}
