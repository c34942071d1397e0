package org.p15kit.pkcs15.store.directory;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.card.ApplicationFinder;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.family.Families;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;

class CatalogTest {
  @ParameterizedTest
  @EnumSource
  void planningOnACopyLeavesTheOriginalAndReadsNothingAgain(Setup.Layout layout)
      throws IOException {
    SimulatedCard card = SimulatedCard.blank(CardOptions.defaults());
    Cards.initialised(card, Cards.setup().withLayout(layout), 2);
    CardConnection connection = CardConnection.open(card.terminal());
    try (CardSession session = new CardSession(connection, Families.all(null), null, null)) {
      session.begin();
      Catalog original = new ApplicationFinder(session).open(at -> Catalog.open(session, at));
      List<Pkcs15Object> keys = original.objects(ObjectClass.SECRET_KEY);
      card.resetCounts();

      Catalog copy = original.copy();
      for (var skdf : copy.directories(ObjectClass.SECRET_KEY).values()) {
        skdf.edit(
            new WritePlan(session.files()), "remove", () -> {}, (file, out) -> file.remove(0, out));
      }

      assertThat(copy.objects(ObjectClass.SECRET_KEY)).containsExactly(keys.get(1));
      assertThat(original.copy().objects(ObjectClass.SECRET_KEY)).hasSize(2).isEqualTo(keys);
      assertThat(card.counts().commands()).isZero();
    }
  }
}
