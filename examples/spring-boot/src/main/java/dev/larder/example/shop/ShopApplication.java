package dev.larder.example.shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;

/** Starts the shop, takes a tour of its caches and ends. */
@SpringBootApplication
@EnableCaching
public class ShopApplication {
  public static void main(String[] args) {
    try (var shop = SpringApplication.run(ShopApplication.class, args)) {
      shop.getBean(Tour.class).run();
    }
  }
}
