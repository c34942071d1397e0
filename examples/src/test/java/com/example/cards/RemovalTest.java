package com.example.cards;

import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Token;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.junit.TestCard;

class RemovalTest {
  @Test
  void reportsAPulledCard(@TestCard SimulatedCard card) throws Exception {
    try (var token = Token.open(card.terminal())) {
      card.faults().cutAfter(1);
      assertThrows(TransportException.class, token::contents);
    }
  }
}
