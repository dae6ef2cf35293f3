export default {
  entries: ["assembly/__tests__/*.spec.ts"],
  include: [],
  disclude: [/node_modules/],
  async instantiate(memory, createImports, instantiate, binary) {
    const host = {
      refuse(reason) {
        throw new Error(`refused for reason ${reason}`);
      },
      refuseDn() {
        throw new Error("refused a text that is not a DN");
      },
      // Case outside ASCII is the binding's work and is tested there. Here such a text is copied as it is.
      recase(text, length, _mode, target) {
        new Uint8Array(memory.buffer).copyWithin(target, text, text + length);
        return length;
      },
    };
    // The specs' data starts at 8 MB, above the evaluator's fixed areas.
    memory.grow(160);
    return instantiate(binary, createImports({ env: { memory }, host }));
  },
};
