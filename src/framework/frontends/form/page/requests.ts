// The page's requests to its server. Their addresses are relative, so they carry the token.
import type { Api, UploadView } from "../protocol.js";

export function ask<Name extends keyof Api>(
  name: Name,
  request: Parameters<Api[Name]>[0],
): Promise<ReturnType<Api[Name]>> {
  return post(`api/${name}`, "application/json", JSON.stringify(request));
}

export function upload(name: string, content: Blob): Promise<UploadView> {
  return post(`upload?name=${encodeURIComponent(name)}`, "application/octet-stream", content);
}

async function post<Answer>(address: string, type: string, body: string | Blob): Promise<Answer> {
  const response = await fetch(address, { method: "POST", headers: { "content-type": type }, body }).catch(() => {
    throw new Error("The server has stopped. Start it again in your terminal, and open its new address.");
  });
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as Answer;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
