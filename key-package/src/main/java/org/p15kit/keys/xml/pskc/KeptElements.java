package org.p15kit.keys.xml.pskc;

import java.util.List;

/**
 * The names under which elements that the key model has no place for are kept as unknown
 * attributes. A name is the path from the key or the device, so a writer can put the element back.
 */
public final class KeptElements {
  public static final String EXTENSIONS = "Extensions";
  public static final String LOGO = "Logo";
  public static final String PACKAGE = "KeyPackage/";
  public static final String MODULE = "CryptoModuleInfo/";
  public static final String PARAMETERS = "AlgorithmParameters/";
  public static final String DATA = "Data/";
  public static final String USAGE = "Usage/";
  public static final String ALGORITHM_IDENTIFIER = USAGE + "AI";
  public static final String USER = "User/";
  public static final List<String> USER_DETAILS =
      List.of(USER + "FirstName", USER + "LastName", USER + "Org");

  private KeptElements() {}

  /** Tells whether a schema defines the element, so that it deserves no warning. */
  public static boolean isExpected(String name) {
    return name.endsWith(EXTENSIONS) || name.equals(LOGO) || USER_DETAILS.contains(name);
  }
}
