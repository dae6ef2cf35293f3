// Tables are built on first use, so that importing the compiler costs little and each is built only one time.

export function once<T>(build: () => T): () => T {
  let built: { value: T } | undefined;
  return () => {
    built ??= { value: build() };
    return built.value;
  };
}
