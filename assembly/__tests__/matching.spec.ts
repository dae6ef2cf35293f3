import * as layout from "../layout";
import { ONLY_TEST, walk } from "../match/dfa";
import { accepts } from "../match/pattern";
import { termOf } from "../privileges/pattern-terms";
import { and, clearTerms, isEmpty, isSubset, not, or, reserveTerms } from "../privileges/terms";
import { resetBudget } from "../runtime/budget";
import { addMark, allocateMarks, clearMarks, isMarked } from "../runtime/marks";
import { allocate } from "../runtime/memory";
import { addRecord, bytes, input, list, text } from "./support";

function node(op: u32, children: u32[], first: u32 = 0, second: u32 = 0): u32 {
  return addRecord(layout.PATTERNS, [op, list(children), first, second]);
}

function literal(content: string): u32 {
  return addRecord(layout.PATTERNS, [layout.OP_LITERAL, text(content), 0, 0]);
}

function sequence(parts: u32[]): u32 {
  return node(layout.OP_SEQUENCE, parts);
}

function star(inner: u32): u32 {
  return node(layout.OP_REPEAT, [inner], 0, layout.UNBOUNDED);
}

function matches(pattern: u32, content: string): bool {
  return accepts(pattern, layout.INPUT, input(content));
}

// The records that these specs write take the first megabyte.
allocate(1 << 20, 1);
reserveTerms();

node(layout.OP_UNION, []);
const ANY = node(layout.OP_ANY_STRING, []);
const CHARACTER = node(layout.OP_SET, [0, 0x10ffff]);

beforeEach(() => {
  resetBudget();
  clearTerms();
});

describe("an automaton", () => {
  test("accepts on ending in a state, or on entering one", () => {
    const classes = new Array<u8>(256).fill(0);
    classes[0x61] = 1;
    // `a` or `aa*`: state 1 is entered after two, state 2 is the start, state 3 is after one.
    const rows = bytes([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 1, 0]);
    const outputs = bytes([0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0]);
    const dfa = addRecord(layout.DFAS, [bytes(classes), rows, 2, outputs, 2, 2, 2]);
    const texts = ["", "a", "ab", "aa", "aab", "b"];
    const expected = [false, true, false, true, true, false];
    for (let i = 0; i < texts.length; i++) {
      expect(walk(dfa, layout.INPUT, input(texts[i]), ONLY_TEST)).toBe(expected[i], texts[i]);
    }
  });
});

describe("NFA simulation", () => {
  test("does not backtrack", () => {
    const nested = sequence([star(star(literal("a"))), literal("b")]);
    expect(matches(nested, "a".repeat(200))).toBe(false);
    expect(matches(nested, `${"a".repeat(200)}b`)).toBe(true);
  });

  test("counts characters, not bytes", () => {
    const two = node(layout.OP_REPEAT, [CHARACTER], 2, 2);
    expect(matches(two, "é😀")).toBe(true);
    expect(matches(two, "é")).toBe(false);
    expect(matches(sequence([ANY, CHARACTER, CHARACTER]), "😀")).toBe(false);
  });

  test("has complement and intersection", () => {
    const hidden = sequence([literal("."), ANY]);
    const logs = node(layout.OP_INTERSECTION, [node(layout.OP_COMPLEMENT, [hidden]), sequence([ANY, literal("log")])]);
    expect(matches(logs, "a-log")).toBe(true);
    expect(matches(logs, ".log")).toBe(false);
    expect(matches(logs, "logs")).toBe(false);
  });

  test("looks ahead and behind", () => {
    const withoutAb = star(sequence([node(layout.OP_LOOK_AHEAD, [literal("ab")], 1), CHARACTER]));
    expect(matches(withoutAb, "ba-a")).toBe(true);
    expect(matches(withoutAb, "baab")).toBe(false);
    const endsInX = sequence([ANY, node(layout.OP_LOOK_BEHIND, [literal("x")])]);
    expect(matches(endsInX, "ax")).toBe(true);
    expect(matches(endsInX, "xa")).toBe(false);
  });

  throws("refuses when the budget is spent", () => {
    matches(node(layout.OP_REPEAT, [ANY], 1 << 30, 1 << 30), "a");
  });
});

describe("terms", () => {
  test("tell whether one pattern lies inside another", () => {
    const logs = termOf(sequence([literal("logs-"), ANY]));
    const logsA = termOf(sequence([literal("logs-a"), ANY]));
    expect(isSubset(logsA, logs)).toBe(true);
    expect(isSubset(logs, logsA)).toBe(false);
    expect(isEmpty(and(logsA, not(logs)))).toBe(true);
  });

  test("let several patterns matchTargets one together", () => {
    const aOrB = termOf(node(layout.OP_SET, [0x61, 0x62]));
    expect(isSubset(aOrB, or(termOf(literal("a")), termOf(literal("b"))))).toBe(true);
    expect(isSubset(aOrB, termOf(literal("a")))).toBe(false);
  });

  test("are equal for equal sets of names, in any order", () => {
    const a = termOf(literal("read"));
    const b = termOf(literal("write"));
    const c = termOf(literal("all"));
    expect(or(or(a, b), c)).toBe(or(or(c, a), or(b, a)));
  });

  throws("refuse when the automaton is too large", () => {
    const tail = node(layout.OP_REPEAT, [CHARACTER], 30, 30);
    const explosive = termOf(sequence([ANY, literal("a"), tail]));
    isSubset(explosive, explosive);
  });
});

describe("marks", () => {
  test("are all gone after each clearing, also when the counter comes round", () => {
    const set = allocateMarks(2);
    // As left by the last time round.
    store<u32>(set, 1, 4);
    for (let round = 0; round < 200; round++) {
      clearMarks();
      expect(isMarked(set, 1)).toBe(false);
      expect(addMark(set, 0)).toBe(true);
      expect(addMark(set, 0)).toBe(false);
    }
  });
});
