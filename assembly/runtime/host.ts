// The functions that the host supplies.

/** Throws in the host, which unwinds the evaluator: no answer can follow a refusal. `reason` is a `REFUSED_` constant. */
export declare function refuse(reason: u32): void;

/** Throws likewise, because this text should be a distinguished name and is not. */
export declare function refuseDn(text: u32, length: u32): void;

/** Changes the case of a text outside ASCII, since the host already has Unicode's tables. Returns the new length. */
export declare function recase(text: u32, length: u32, mode: u32, target: u32): u32;
