package org.p15kit.tool.cli.card;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import javax.smartcardio.Card;
import javax.smartcardio.CardException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Strictness;
import org.p15kit.tool.cli.CommandFixture;
import org.p15kit.tool.cli.Shell;

/** Commands on a card that Windows, or another program, resets. */
class SharedCardTest extends CommandFixture {
  private static final int VERIFY = 0x20;

  private final SimulatedCard card =
      SimulatedCard.blank(CardOptions.defaults().withStrictness(Strictness.IDLE_RESET));
  private final StringBuilder sent = new StringBuilder();

  /** Takes a minute over each answer. */
  private final Shell slowTypist =
      new Shell() {
        @Override
        public char[] ask(String prompt, boolean echo) {
          assertThatCode(SharedCardTest.this::idleAMinute).as(prompt).doesNotThrowAnyException();
          return super.ask(prompt, echo);
        }
      };

  @BeforeEach
  void insert() {
    slowTypist.readers.attach(card.terminal());
    p15.readers.attach(card.terminal());
    p15.run("personalise", DEMO, "--init", PIN, PUK, SO_PIN).ok();
  }

  @Test
  void noQuestionIsAskedInATransaction() throws IOException {
    String pin = "123456";
    answer(List.of("otp", "vpn"), pin);
    answer(List.of("update", "vpn", "--label", "Office"), pin);
    answer(List.of("object", "put", write("note", "hello"), "--private"), pin);
    answer(List.of("object", "get", "note"), pin);
    answer(List.of("object", "delete", "note"), "y", pin);
    answer(List.of("delete", "vpn"), "y", pin);
    answer(List.of("personalise", DEMO), pin);
    answer(List.of("pin", "verify"), pin);
    answer(List.of("pin", "change"), pin, "222222", "222222");
    answer(List.of("pin", "unblock"), "11223344", pin, pin);
    answer(List.of("init", "--erase", SO_PIN.get(0), SO_PIN.get(1)), "DEMO0001", pin, pin);
  }

  @Test
  void aResetBeforeThePinIsOutlasted() {
    resetAfterFirst(command -> true);

    assertThat(p15.run("otp", "vpn", PIN).ok().out().strip()).isEqualTo(VPN_CODES.get(0));
  }

  @Test
  void afterAResetNoPinIsSentAgain() {
    Predicate<byte[]> isPin = command -> command[1] == VERIFY && command.length > 5;
    card.addListener((command, response) -> sent.append(isPin.test(command) ? "PIN" : ""));
    resetAfterFirst(isPin);

    p15.run("delete", "vpn", PIN).fails(5, "reset");

    assertThat(sent).hasToString("PIN");
  }

  private void answer(List<Object> command, String... answers) {
    slowTypist.typing(answers).run(command).ok();
    assertThat(slowTypist.prompts).as("%s", command).hasSameSizeAs(answers);
  }

  /** A card that idles in a transaction is reset, which a bystander's connection is told. */
  private void idleAMinute() throws CardException {
    Card bystander = card.terminal().connect("*");
    card.faults().idle(Duration.ofMinutes(1));
    bystander.beginExclusive();
    bystander.endExclusive();
    bystander.disconnect(false);
  }

  private void resetAfterFirst(Predicate<byte[]> which) {
    AtomicBoolean done = new AtomicBoolean();
    card.addListener(
        (command, response) -> {
          if (which.test(command) && !done.getAndSet(true)) {
            card.faults().reset();
          }
        });
  }
}
