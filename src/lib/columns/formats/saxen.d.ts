// saxen has no types of its own. This is the part of it that xlsx-archive.ts uses.
declare module "saxen" {
  export class Parser {
    on(event: "openTag", handle: (name: string, getAttributes: () => Record<string, string>) => void): this;
    on(event: "closeTag" | "text" | "cdata", handle: (nameOrText: string) => void): this;
    on(event: "error", handle: (error: Error) => void): this;
    write(xml: string): this;
    end(): void;
  }
}
