package org.p15kit.pkcs15.syntax;

import java.util.List;

/** A value that was read, and the ways in which its encoding departs from the standard. */
public record Decoded<T>(T value, List<String> warnings) {}
