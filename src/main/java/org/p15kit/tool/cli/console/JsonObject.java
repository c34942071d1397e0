package org.p15kit.tool.cli.console;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object whose fields keep their order and may be null. */
public record JsonObject(Map<String, @Nullable Object> map) {
  public static JsonObject of(String name, @Nullable Object value) {
    return new JsonObject(new LinkedHashMap<>()).put(name, value);
  }

  public JsonObject put(String name, @Nullable Object value) {
    map.put(name, value);
    return this;
  }

  public @Nullable Object get(String name) {
    return map.get(name);
  }
}
