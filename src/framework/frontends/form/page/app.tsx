import { createPortal, type VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { CommandView, ProgramView } from "../protocol.js";
import { CommandPage } from "./command-page.js";
import { Button } from "./common.js";
import { Overview, Sidebar } from "./navigation.js";
import { ask, messageOf } from "./requests.js";

interface OpenPage {
  readonly view: CommandView;
  /** It is in the document only while its command is showing, so that values and runs outlast a look at another. */
  readonly container: HTMLElement;
}

export function App({ program }: { readonly program: ProgramView }): VNode {
  const { opening } = program;
  const { id, visit } = useRoute(program);
  const [pages, setPages] = useState<ReadonlyMap<string, OpenPage>>(new Map());
  const [running, setRunning] = useState<readonly string[]>([]);
  const main = useRef<HTMLElement>(null);
  const outlet = useRef<HTMLDivElement>(null);
  const page = pages.get(id);

  useEffect(() => {
    document.title = `${program.name} ${id === program.main ? "" : id}`.trim();
    if (id === "" || pages.has(id)) return;
    void ask("command", { command: id }).then((view) =>
      setPages((open) => new Map([[id, { view, container: document.createElement("div") }], ...open])),
    );
  }, [id, visit]);
  useLayoutEffect(() => {
    outlet.current?.replaceChildren(...(page ? [page.container] : []));
    page?.container.querySelector<HTMLElement>("form > div > section :is(input, textarea, select), .primary")?.focus();
  }, [page, visit]);
  useEffect(() => {
    const submit = (event: KeyboardEvent): void => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || document.querySelector("dialog")) return;
      event.preventDefault();
      outlet.current?.querySelector("form")?.requestSubmit();
    };
    addEventListener("keydown", submit);
    return () => removeEventListener("keydown", submit);
  }, []);

  return (
    <>
      <Button class="button skip" onClick={() => main.current?.focus()}>
        Skip to the form
      </Button>
      <Sidebar program={program} selected={id} running={running} />
      <main ref={main} tabIndex={-1}>
        {id === "" && <Overview program={program} />}
        <div ref={outlet} class="outlet" />
      </main>
      {[...pages].map(([command, { view, container }]) => (
        <Portal key={command} container={container}>
          <CommandPage
            program={program}
            command={view}
            given={opening.kind === "command" && opening.id === command ? opening.answers : []}
            onRunning={(isRunning) =>
              setRunning((ids) => [...ids.filter((other) => other !== command), ...(isRunning ? [command] : [])])
            }
          />
        </Portal>
      ))}
      <Toast />
    </>
  );
}

function Portal({ container, children }: { readonly container: HTMLElement; readonly children: VNode }): VNode {
  return createPortal(children, container);
}

/** The command that the address names. `visit` counts each time that one is chosen, even if it is the same again. */
function useRoute({ opening, commands }: ProgramView): { readonly id: string; readonly visit: number } {
  const readId = (): string => decodeURIComponent(location.hash.slice(1));
  const [route, setRoute] = useState(() => {
    const first = opening.kind === "command" ? opening.id : commands.length === 1 ? commands[0]?.id : undefined;
    if (location.hash === "" && first !== undefined) history.replaceState(null, "", `#${encodeURIComponent(first)}`);
    return { id: readId(), visit: 0 };
  });
  useLayoutEffect(() => {
    const follow = (): void => setRoute(({ visit }) => ({ id: readId(), visit: visit + 1 }));
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return route;
}

/** Shows a request that failed, whichever part of the page made it. */
function Toast(): VNode | null {
  const [message, setMessage] = useState<string>();
  useLayoutEffect(() => {
    addEventListener("unhandledrejection", (event) => {
      event.preventDefault();
      setMessage(messageOf(event.reason));
    });
    addEventListener("keydown", ({ key }) => key === "Escape" && setMessage(undefined));
  }, []);
  if (message === undefined) return null;
  return (
    <div class="toast" role="alert">
      <span>{message}</span>
      <Button onClick={() => setMessage(undefined)}>Dismiss</Button>
    </div>
  );
}
