// Added to the page by `vkstrata serve`: keeps the model current, and passes requests to the program on view.
import type { Reply } from "@vkstrata/protocol";
import type { LiveRequest, LiveState } from "@vkstrata/viewer";
import { render, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ReportPage } from "./main";

const POLL_MS = 1000;
const page = (window as unknown as { vkstrata: ReportPage }).vkstrata;

async function call<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  const url = new URL(path, location.href);
  url.searchParams.set("token", new URLSearchParams(location.search).get("token") ?? "");
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as Answer;
}

/** Null while the server does not answer. */
function useLiveState(isPaused: boolean): LiveState | null | undefined {
  const [state, setState] = useState<LiveState | null>();
  useEffect(() => {
    let isOn = !isPaused;
    async function follow(): Promise<void> {
      for (let version = 0; isOn; await new Promise((resolve) => setTimeout(resolve, POLL_MS))) {
        const next = await call<LiveState>(`state?since=${version}`).catch(() => null);
        if (!isOn) return;
        if (next?.model) page.show(next.model);
        version = next?.version ?? version;
        setState(next);
      }
    }
    void follow();
    return () => (isOn = false);
  }, [isPaused]);
  return state;
}

function statusOf(state: LiveState | null | undefined, file: string | undefined): string {
  if (!state) return state === null ? "The server does not answer." : "Connecting…";
  if (file === undefined) return `Waiting for a program with the setting remote=${state.address}`;
  return state.connected.includes(file) ? "Live" : "The program has ended, or is out of reach.";
}

function Controls({ file }: { file: string | undefined }): VNode {
  const [isPaused, setPaused] = useState(false);
  const [frames, setFrames] = useState("1");
  const [pattern, setPattern] = useState("");
  const [reply, setReply] = useState("");
  const state = useLiveState(isPaused);
  const isAway = file === undefined || !state?.connected.includes(file);

  const send = (request: LiveRequest) => (event: Event) => {
    event.preventDefault();
    setReply("Asking…");
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(request) };
    call<Reply>("request", init).then(
      ({ text }) => setReply(text),
      (error: unknown) => setReply((error as Error).message),
    );
  };

  return (
    <>
      <strong>{isPaused ? "Paused" : statusOf(state, file)}</strong>
      <button onClick={() => setPaused(!isPaused)}>{isPaused ? "Resume" : "Pause"}</button>
      {!isAway && (
        <>
          <form onSubmit={send({ file, action: "profile", frames: Number(frames) })}>
            <input
              aria-label="Frames to profile"
              size={3}
              value={frames}
              onInput={(event) => setFrames(event.currentTarget.value)}
            />{" "}
            <button>Profile frames</button>
          </form>
          <button onClick={send({ file, action: "dump" })}>Dump now</button>
          <form onSubmit={send({ file, action: "mute", pattern })}>
            <input
              aria-label="ID to mute"
              placeholder="VUID-…"
              value={pattern}
              onInput={(event) => setPattern(event.currentTarget.value)}
            />{" "}
            <button>Mute</button>
          </form>
        </>
      )}
      <output>{reply}</output>
    </>
  );
}

const draw = (): void => render(<Controls file={page.file} />, page.controls);
page.controls.addEventListener("processchange", draw);
draw();
