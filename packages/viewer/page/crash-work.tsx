import type { Crash } from "@vkstrata/analysis";
import { counted, formatCount, formatObject, plainValues, quoteLabels } from "@vkstrata/analysis/wording";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Badge, type FactRow, Facts, usePaged } from "./parts";

type CrashQueue = Crash["queues"][number];
type Submission = CrashQueue["submissions"][number];
type CommandBuffer = Submission["commandBuffers"][number];
type Command = CommandBuffer["commands"][number];

export function CommandFacts({ command }: { command: Command }): VNode {
  const { labels, pipeline, commandBuffer, queue, shaders, descriptorSets, parameters } = command;
  const [shown, more] = usePaged<FactRow>(
    [
      ["inside", quoteLabels(labels)],
      ...plainValues(parameters).map(([path, value]): FactRow => [path, <code>{value}</code>]),
      ["pipeline", pipeline && formatObject(pipeline)],
      ...shaders.map(({ stage, entryPoint, module, file }): FactRow => [
        stage.replace(/^VK_SHADER_STAGE_|_BIT.*/g, "").toLowerCase(),
        `${entryPoint} of ${formatObject(module)}${file ? `, in ${file}` : ""}`,
      ]),
      ...descriptorSets.map((set): FactRow => [set.role, formatObject(set)]),
      ["recorded in", commandBuffer && `${formatObject(commandBuffer)}, as command ${command.index}`],
      ["queue", queue && formatObject(queue)],
    ],
    40,
  );
  return (
    <>
      <Facts facts={shown} />
      {more}
    </>
  );
}

/** Builds its content only while it is open, since a dump can list thousands of commands. */
function Fold({
  title,
  state,
  startsOpen = false,
  children,
}: {
  title: ComponentChildren;
  state: string;
  startsOpen?: boolean;
  children: ComponentChildren;
}): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details open={isOpen} data-state={state} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {title} <Badge kind={state} />
      </summary>
      {isOpen && children}
    </details>
  );
}

export function Queue({
  queue: { queue, family, index, submitted, finished, submissions },
}: {
  queue: CrashQueue;
}): VNode {
  const [shown, more] = usePaged(submissions, 10);
  return (
    <div class="queue">
      <p>
        <b>
          Queue {family}.{index}
        </b>{" "}
        <span class="muted">
          {formatObject(queue)}: {formatCount(finished)} of {counted(submitted, "submission")} finished
        </span>
      </p>
      {shown.map((submission, key) => (
        <Fold
          key={key}
          title={`Submission ${submission.submission}, frame ${submission.frame}`}
          state={submission.state}
          startsOpen={submission.state === "begun"}
        >
          <SubmissionContent submission={submission} />
        </Fold>
      ))}
      {more}
    </div>
  );
}

function SubmissionContent({
  submission: { waits, signals, fence, commandBuffers },
}: {
  submission: Submission;
}): VNode {
  const uses = (list: Submission["waits"]): string =>
    list.map(({ semaphore, value }) => formatObject(semaphore) + (value === undefined ? "" : ` = ${value}`)).join(", ");
  return (
    <>
      <Facts
        facts={[
          ["waits for", uses(waits)],
          ["signals", uses(signals)],
          ["fence", fence && formatObject(fence)],
        ]}
      />
      {commandBuffers.map((buffer, key) => (
        <Fold
          key={key}
          title={formatObject(buffer.commandBuffer)}
          state={buffer.state}
          startsOpen={buffer.state === "begun"}
        >
          <Commands buffer={buffer} />
        </Fold>
      ))}
    </>
  );
}

function Commands({ buffer: { commands, commandsLeftOut } }: { buffer: CommandBuffer }): VNode {
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const begun = list.current?.querySelector<HTMLElement>('[data-state="begun"]');
    if (list.current && begun) list.current.scrollTop = begun.offsetTop - list.current.clientHeight / 2;
  }, []);
  return (
    <div class="commands" ref={list}>
      {commands.map((command, key) => (
        <Fold
          key={key}
          title={
            <code>
              <span class="muted">{command.index}</span> {command.command}
            </code>
          }
          state={command.state}
        >
          <CommandFacts command={command} />
        </Fold>
      ))}
      {commandsLeftOut > 0 && <p class="muted">{counted(commandsLeftOut, "command")} left out</p>}
    </div>
  );
}
