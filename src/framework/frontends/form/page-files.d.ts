// The type of `#form-page`, which scripts/bundle-page.ts writes from the sources in `page/`.

/** The page's files by path, as text, so that they go wherever the `gui` command is copied. */
export const PAGE_FILES: ReadonlyMap<string, { readonly type: string; readonly text: string }>;
