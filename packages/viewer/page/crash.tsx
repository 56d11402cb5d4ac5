import type { Crash, ProcessSummary } from "@vkstrata/analysis";
import {
  counted,
  crashTitle,
  describeWait,
  formatCount,
  formatDuration,
  formatObject,
} from "@vkstrata/analysis/wording";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { CommandFacts, Queue } from "./crash-work";
import { Badge, Card, type FactRow, Facts, usePaged } from "./parts";

export function Crashes({ summary: { crashes, crashesLeftOut } }: { summary: ProcessSummary }): VNode | null {
  const [index, setIndex] = useState(0);
  const crash = crashes[index] ?? crashes[0];
  if (!crash) return null;
  const tools = crashes.length > 1 && (
    <select aria-label="Dump" value={index} onChange={(event) => setIndex(event.currentTarget.selectedIndex)}>
      {crashes.map((each, value) => (
        <option key={value} value={value}>
          {crashTitle(each)}
        </option>
      ))}
      {crashesLeftOut > 0 && <option disabled>{counted(crashesLeftOut, "more dump")} left out</option>}
    </select>
  );
  return (
    <Card id="crash" title={crashTitle(crash)} tools={tools}>
      <p>{crash.verdict}</p>
      <div class="pair" key={index}>
        <div>
          <Suspects crash={crash} />
          <FactGroup title="Fault report" facts={faultFacts(crash)} />
          <FactGroup title="Waits" facts={waitFacts(crash)} />
        </div>
        <div>
          {crash.queues.length > 0 && <h3>Queues</h3>}
          {crash.queues.map((queue, key) => (
            <Queue key={key} queue={queue} />
          ))}
          <FactGroup
            title="Semaphores"
            facts={crash.semaphores.map(({ semaphore, timeline, value }) => [
              timeline ? `at ${value}` : value ? "signalled" : "unsignalled",
              formatObject(semaphore),
            ])}
          />
          <FactGroup title="System" facts={systemFacts(crash)} />
        </div>
      </div>
    </Card>
  );
}

function Suspects({ crash: { suspects, suspectsLeftOut } }: { crash: Crash }): VNode {
  const [shown, more] = usePaged(suspects, 5);
  const isRange = suspects.some(({ exact }) => exact === false);
  return (
    <>
      <h3>{isRange ? "Suspects: only this range is known" : suspects.length === 1 ? "Suspect" : "Suspects"}</h3>
      {suspects.length === 0 && <p class="muted">No command had begun and not finished.</p>}
      {shown.map((command, key) => (
        <div key={key} class="suspect">
          <div class="line">
            <code>
              <b>{command.command}</b>
            </code>
            <Badge kind={command.state} />
          </div>
          <CommandFacts command={command} />
        </div>
      ))}
      {more}
      {suspectsLeftOut > 0 && <p class="muted">The dump file lists {formatCount(suspectsLeftOut)} more.</p>}
    </>
  );
}

function FactGroup({ title, facts }: { title: string; facts: FactRow[] }): VNode | null {
  const [shown, more] = usePaged(facts, 20);
  if (!facts.some(([, value]) => value)) return null;
  return (
    <>
      <h3>{title}</h3>
      <Facts facts={shown} />
      {more}
    </>
  );
}

function waitFacts({ waits, threads }: Crash): FactRow[] {
  const isStuck = ({ outlook }: Crash["waits"][number]): boolean => outlook === "never" || outlook === "cycle";
  return [
    ...waits.filter(isStuck).map((wait): FactRow => ["stuck", <span class="bad">{describeWait(wait)}</span>]),
    ...waits.filter((wait) => !isStuck(wait)).map((wait): FactRow => ["waiting", describeWait(wait)]),
    ...threads.map(({ id, name, command, waitedNs }): FactRow => [
      `thread ${id}`,
      `${name && `"${name}" has been `}in ${command} for ${formatDuration(waitedNs)}`,
    ]),
  ];
}

function faultFacts({ fault }: Crash): FactRow[] {
  if (!fault) return [];
  return [
    ["driver", fault.description],
    ...fault.addresses.map(({ type, address, place }): FactRow => [address, [place, type].filter(Boolean).join(" · ")]),
    ...fault.vendorInfos.map(({ description, code, data }): FactRow => [`code ${code}`, `${description} (${data})`]),
    ["vendor's dump", fault.binaryFile],
  ];
}

function systemFacts({ system, dumpFile, failedCall, breadcrumbs }: Crash): FactRow[] {
  return [
    ["dump file", dumpFile && <code>{dumpFile}</code>],
    ["failed call", failedCall],
    ["breadcrumbs", breadcrumbs.replace("_", " ")],
    ["GPU", system.gpu],
    ["driver", system.driver],
    ["Vulkan", system.apiVersion],
    ["application", system.application],
    ["engine", system.engine],
    ["system", system.os],
    ["extensions", system.extensions.join(", ")],
  ];
}
