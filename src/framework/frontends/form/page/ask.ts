import type { Api } from "../protocol.js";

/** Asks the server. The address is relative, so it carries the token. */
export async function ask<Name extends keyof Api>(
  name: Name,
  request: Parameters<Api[Name]>[0],
): Promise<ReturnType<Api[Name]>> {
  const options = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(request) };
  const response = await fetch(`api/${name}`, options).catch(() => {
    throw new Error("The server has stopped. Start it again in your terminal, and open its new address.");
  });
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as ReturnType<Api[Name]>;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
