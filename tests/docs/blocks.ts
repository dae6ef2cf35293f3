// Finds the fenced blocks of a Markdown page.

export interface Block {
  readonly language: string;
  readonly line: number;
  readonly text: string;
  /** From `title="..."` after the language: the file that the block is written to. */
  readonly title?: string;
  /** From `<!-- tested by PATH -->` above it: the test that stands in for running it. */
  readonly testedBy?: string;
  /** The `text` block that follows it directly. */
  readonly output?: string;
}

const FENCED = /^(?<indent> *)(?<fence>`{3,})(?<language>[\w-]*)(?<info>.*)\n(?<body>[\s\S]*?)^ *\k<fence> *$/gm;

export function blocksOf(page: string): Block[] {
  const matches = [...page.matchAll(FENCED)];
  const textOf = ({ groups }) => groups.body.replace(new RegExp(`^${groups.indent}`, "gm"), "");

  return matches.map((match, at) => {
    const before = page.slice(0, match.index);
    const next = matches[at + 1];
    const isFollowedByOutput =
      next?.groups.language === "text" && page.slice(match.index + match[0].length, next.index).trim() === "";
    return {
      language: match.groups.language,
      line: before.split("\n").length,
      text: textOf(match),
      title: /title="([^"]+)"/.exec(match.groups.info)?.[1],
      testedBy: /<!-- tested by (\S+) -->\s*$/.exec(before)?.[1],
      output: isFollowedByOutput ? textOf(next) : undefined,
    };
  });
}
