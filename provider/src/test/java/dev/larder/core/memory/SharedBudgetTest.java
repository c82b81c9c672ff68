package dev.larder.core.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;

class SharedBudgetTest {
  private final SharedBudget shared = new SharedBudget(3200);

  @Test
  void pressureAndTheOperatorDoNotUndoEachOther() {
    shared.limit(200);
    shared.doChores();
    shared.setMultiplier(0.5f);
    assertThat(shared.budget().bound().effective()).isEqualTo(100);
    shared.limit(PressurePolicy.UNLIMITED);
    shared.doChores();
    assertThat(shared.budget().bound().effective()).isEqualTo(1600);
  }

  @Test
  void aBadMultiplierChangesNothing() {
    assertThatIllegalArgumentException().isThrownBy(() -> shared.setMultiplier(Float.NaN));
    assertThat(shared.multiplier()).isEqualTo(1);
  }

  @Test
  void onlyAChangeMakesAChoreAndOnlyTheChoreEvicts() {
    shared.limit(3200);
    assertThat(shared.hasChores()).isFalse();
    shared.limit(200);
    assertThat(shared.budget().bound().effective()).isEqualTo(3200);
    shared.doChores();
    assertThat(shared.budget().bound().effective()).isEqualTo(200);
    assertThat(shared.hasChores()).isFalse();
  }
}
