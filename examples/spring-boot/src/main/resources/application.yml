larder:
  budget: 64MB
  defaults:
    expire-after-write: 10m
  caches:
    products:
      max-entries: 2

spring.main.banner-mode: "off"
logging.level.root: warn
