// Matching the names that people type, and quoting them in messages.

/** A name without what typists vary: case, character width, spaces, hyphens and underscores. */
export const fold = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]+/g, '');

/** A user's text for a message, cut short and without control characters. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, ' ')}"`;
}

/** "a, b or c", with a long list cut short. */
export function listed(items: readonly string[], last: 'and' | 'or' = 'and'): string {
  if (items.length > 20) return `${items.slice(0, 20).join(', ')} ${last} ${items.length - 20} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${last} ${items.at(-1)}`;
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        replaced,
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}

/** What to say after refusing `name`: the choice it is a slip for, or else all the choices. */
export function suggestion(name: string, choices: readonly string[]): string {
  const typed = fold(name.slice(0, 100));
  const distanceTo = (choice: string) => {
    const folded = fold(choice.slice(0, 100));
    const isCutShort =
      Math.min(typed.length, folded.length) >= 4 && (folded.startsWith(typed) || typed.startsWith(folded));
    return Math.min(editDistance(typed, folded), isCutShort ? 1.5 : Infinity);
  };
  const [nearest] = choices
    .map((choice) => ({ choice, distance: distanceTo(choice) }))
    .sort((a, b) => a.distance - b.distance);
  const isSlip = nearest && nearest.distance <= Math.min(2, typed.length / 2.5);
  return isSlip ? `did you mean ${quote(nearest.choice)}?` : `choose from ${listed(choices)}`;
}
