/**
 * Greets someone.
 *
 * @param name - Who to greet.
 * @param mood - How warmly.
 * @command
 */
export function greet(name: string, mood: "plain" | "warm" = "plain") {
  return mood === "warm" ? `Welcome, dear ${name}!` : `Hello, ${name}.`;
}
