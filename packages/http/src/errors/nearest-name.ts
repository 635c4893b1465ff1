/** The known name that `given` is most likely a misspelling of. */
export function nearestName(given: string, known: Iterable<string>): string | undefined {
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const lower = given.toLowerCase();
  const ranked = [...known]
    .map((name) => ({ name, edits: distance(lower, name.toLowerCase()) }))
    .filter(({ name, edits }) => {
      const related = name.toLowerCase().includes(lower) || lower.includes(name.toLowerCase());
      return related || edits <= Math.max(2, Math.floor(name.length / 3));
    })
    .sort((a, b) => a.edits - b.edits);
  return ranked[0]?.name;
}
