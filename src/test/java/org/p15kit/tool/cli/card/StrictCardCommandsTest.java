package org.p15kit.tool.cli.card;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.cli.CommandFixture;

/** The commands on simulated cards that refuse what real ones refuse. */
class StrictCardCommandsTest extends CommandFixture {
  @ParameterizedTest
  @ValueSource(strings = {"all", "other-applet, reselect-logs-out"})
  void aCardsWholeLife(String settings) throws IOException {
    p15.run("sim", "new", image(), "--strict", settings).ok();
    assertThat(SimulatedCard.copyOf(image()).dump()[7])
        .as("the image's format")
        .isEqualTo((byte) 2);

    personaliseDemo();
    assertThat(otp("vpn")).isEqualTo(VPN_CODES.get(0));
    p15.run("delete", "mail", "--yes", card(), PIN).ok();
    assertThat(otp("vpn", "--application", "A000000063504B43532D3135")).isEqualTo(VPN_CODES.get(1));
    p15.run("check", card(), PIN).ok();
    p15.run("init", "--erase", "--yes", card(), PIN, PUK, SO_PIN).ok();
    assertThat(list().get("keys")).isEmpty();
  }

  @Test
  void aBatchIssuesOne() {
    p15.run("sim", "new", image(), "--strict", "all").ok();

    p15.run("batch", DEMO, "--ledger", folder.resolve("ledger"), "--init", card(), PIN, PUK, SO_PIN)
        .ok();

    assertThat(otp("vpn")).isEqualTo(VPN_CODES.get(0));
  }

  @Test
  void anUnknownSettingMakesNoCard() {
    p15.run("sim", "new", image(), "--strict", "plain-select,slow").fails(2, "small-buffers");

    assertThat(image()).doesNotExist();
  }
}
