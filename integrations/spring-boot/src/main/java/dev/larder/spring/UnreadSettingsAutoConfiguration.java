package dev.larder.spring;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Has no condition, since settings go unread just when the rest of the starter backs off. */
@AutoConfiguration
final class UnreadSettingsAutoConfiguration {
  @Bean
  UnreadSettings larderUnreadSettings(ConfigurableApplicationContext context) {
    return new UnreadSettings(context);
  }
}
