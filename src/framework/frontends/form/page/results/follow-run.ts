import type { LogLine, RowsView, RunView, TextView } from "../../protocol.js";
import { ask } from "../requests.js";

export const PAGE_SIZE = 100;
export const MAX_LOG_LINES = 1000;
const POLL_MS = 100;

/** All that the page knows of a run. */
export interface RunState {
  readonly id: number;
  readonly view?: RunView;
  readonly log: readonly LogLine[];
  readonly text?: TextView | undefined;
  readonly firstPage?: RowsView | undefined;
  readonly isDisconnected?: boolean;
}

export function isActive({ status }: RunView): boolean {
  return status === "running" || status === "cancelling";
}

/** Reports each new state of a run until it ends. It polls, so that no command can send more than the page draws. */
export async function followRun(run: number, onState: (state: RunState) => void): Promise<RunView> {
  let state: RunState = { id: run, log: [] };
  onState(state);
  try {
    for (;;) {
      const { view: last, text, firstPage } = state;
      const view = await ask("watch", { run, logCount: last?.logCount ?? 0 });
      const needsText = view.textBytes > (last?.textBytes ?? 0) && text?.isWhole !== false;
      const hasRoom = view.rowCount !== last?.rowCount && (firstPage?.rows.length ?? 0) < PAGE_SIZE;
      // At the end the first page is read again, as later rows may have added columns.
      const needsRows = view.rowCount !== undefined && (hasRoom || !isActive(view));
      state = {
        id: run,
        view,
        log: view.log.length > 0 ? [...state.log, ...view.log].slice(-MAX_LOG_LINES) : state.log,
        text: needsText ? await ask("text", { run }) : text,
        firstPage: needsRows ? await ask("rows", { run, from: 0, count: PAGE_SIZE }) : firstPage,
      };
      onState(state);
      if (!isActive(view)) return view;
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  } catch (error) {
    onState({ ...state, isDisconnected: true });
    throw error;
  }
}
