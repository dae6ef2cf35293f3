package reference;

import java.nio.file.Path;

final class Tables {
  static void write(Path folder) {
    throw new UnsupportedOperationException("Search Guard 6 has no built-in tables");
  }
}
