package org.p15kit.keys.model;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds enum constants by the names that files use. */
final class EnumNames {
  private EnumNames() {}

  static <E> @Nullable E find(E[] constants, Function<E, String> name, String text) {
    String wanted = text.strip();
    for (E constant : constants) {
      if (name.apply(constant).equalsIgnoreCase(wanted)) {
        return constant;
      }
    }
    return null;
  }
}
