// Runs scanners the way the evaluator does.

/** The positions of the patterns that match, ascending. */
export function scan(scanners, text) {
  const matched = new Set();
  for (const { members, dfa } of scanners) {
    const note = (labels) => {
      for (const label of labels) matched.add(members[label]);
    };
    let state = dfa.start;
    note(dfa.passing[state]);
    for (const byte of Buffer.from(text)) {
      state = dfa.next[state * dfa.classCount + dfa.byteClasses[byte]];
      note(dfa.passing[state]);
    }
    note(dfa.final[state]);
  }
  return [...matched].sort((a, b) => a - b);
}
