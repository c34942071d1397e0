package org.p15kit.tool.cli;

import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.TokenException;
import org.p15kit.tool.cli.console.Invocation;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import picocli.CommandLine.Model.CommandSpec;

/** Adds the option that helps to a library's message, which cannot name command-line options. */
record OptionHints(Subcommand subcommand, CommandSpec spec) {
  /** Returns the failure's message, and the next step for this command. */
  String addTo(Failure failure) {
    String message = failure.getMessage();
    String hint = hint(failure);
    if (hint.isEmpty()) {
      return message;
    }
    return message + (message.endsWith(".") ? " " : ". ") + hint;
  }

  private String hint(Failure failure) {
    Throwable cause = failure.getCause();
    if (cause instanceof KeyPackageException e) {
      return keyFile(e);
    } else if (cause instanceof TokenException e && e.remedy() != null) {
      return remedy(e.remedy());
    } else if (cause instanceof PinException e) {
      return switch (e.reason()) {
        case LAST_TRY -> "If you are sure of it, add --last-try.";
        case BLOCKED -> subcommand == Subcommand.PIN_UNBLOCK ? "" : "See p15 pin unblock.";
        default -> "";
      };
    } else if (cause instanceof TransportException e) {
      return switch (e.reason()) {
        case AMBIGUOUS_READER -> "Use --card reader:NAME.";
        case NO_LIBRARY, NO_SERVICE, NO_READER ->
            has("--card") ? "For a simulated card, use --card sim:FILE." : "";
        default -> "";
      };
    } else if (cause instanceof OutOfMemoryError) {
      return "Allow more, as with P15_JAVA_OPTS=-Xmx4g.";
    }
    return failure.exitCode() == ExitCode.INTERNAL
        ? "Please report it, with what --debug prints."
        : "";
  }

  private static String keyFile(KeyPackageException refusal) {
    KeyPackageException.Option option = refusal.option();
    if (option != null) {
      return switch (option) {
        case SECRET_ENCODING -> "Use --secret-encoding hex, base32 or base64.";
        case DATE_ORDER -> "Use --date-order day-first or month-first.";
        case CHARSET -> "Use --charset NAME.";
        case UNCLOSED_XML_RECOVERY -> "Use --recover-xml.";
        case MAC_KEY -> "Use --mac-key " + Invocation.SECRET_FORMS + ".";
        case IV -> "Use --iv HEX.";
        case PLAIN -> "Use --plain.";
      };
    }
    return switch (refusal.reason()) {
      case NEEDS_PASSWORD -> "Use --password " + Invocation.SECRET_FORMS + ".";
      case NEEDS_TRANSPORT_KEY -> "Use --transport-key " + Invocation.SECRET_FORMS + ".";
      case NEEDS_PRIVATE_KEY -> "Use --private-key FILE.";
      default -> "";
    };
  }

  private String remedy(Remedy remedy) {
    return switch (remedy) {
      case INITIALISE -> has("--init") ? "Use --init." : "See p15 init.";
      case ERASE -> has("--erase") ? "Use --erase." : "See p15 init --erase.";
      case REPLACE -> use("--replace");
      case CHOOSE_DEVICE -> use("--device SERIAL");
      case CHOOSE_KIND -> use("--kind");
      case CHOOSE_ID -> use("--id HEX");
      case ALLOW_ANY_SERIAL -> use("--any-serial");
      case STATE_DEVICE_BINDING -> use("--device-binding");
      case GIVE_EARLIER_PUK -> use("--puk " + Invocation.SECRET_FORMS);
      case MAKE_PRIVATE -> use("--private");
    };
  }

  /** Advises an option, which may be followed by its value's name, if the command has it. */
  private String use(String usage) {
    return has(usage.split(" ", 2)[0]) ? "Use " + usage + "." : "";
  }

  private boolean has(String option) {
    return spec.optionsMap().containsKey(option);
  }
}
