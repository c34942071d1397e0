package org.p15kit.tool.cli;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.p15kit.tool.cli.console.CliEnvironment;
import org.p15kit.tool.common.Failure;

/**
 * Notices that cmd.exe has cut an argument on its way to {@code p15.cmd}. PowerShell and other
 * programs start that file without quotes round an {@code &}, and half a PIN would spend a try.
 */
final class CmdLauncher {
  private CmdLauncher() {}

  static void requireWholeArguments(CliEnvironment environment) throws Failure {
    String line = environment.variable("P15_CMD_LINE");
    if (line == null) {
      return;
    }
    // This is how Windows starts cmd.exe for a batch file that a program runs.
    Matcher call = Pattern.compile("(?is).*?/c \"\"[^\"]*p15\\.cmd\"(.*)\"\\s*").matcher(line);
    if (call.matches()
        && call.group(1).replaceAll("\"[^\"]*\"|\\^.", "q").matches("(?s).*[^\\s>&|][&|].*")) {
      throw Failure.usage(
          "cmd.exe has cut an argument at & or |, so nothing was done. From PowerShell use"
              + " p15.ps1, or put double quotes inside the single ones: '\"a&b\"'.");
    }
  }
}
