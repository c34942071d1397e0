package com.example.cards;

import java.nio.file.Path;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.sim.SimulatedCard;

class FirstCode {
  public static void main(String[] args) throws Exception {
    var setup =
        Setup.of("123456".toCharArray())
            .withPuk("87654321".toCharArray())
            .withSoPin("11223344".toCharArray());
    try (var keys = KeyPackages.read(Path.of("demo.pskc"), Credentials.none());
        var token = Token.open(SimulatedCard.blank().terminal())) {
      token.personalise(keys, PersonaliseOptions.defaults().withSetup(setup));
      System.out.println(token.otp("vpn").next());
    }
  }
}
