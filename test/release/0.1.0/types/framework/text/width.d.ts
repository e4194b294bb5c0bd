/** The number of terminal columns that a line of text takes: two for a wide character or an emoji, none for an accent. */
export declare function displayWidth(text: string): number;
