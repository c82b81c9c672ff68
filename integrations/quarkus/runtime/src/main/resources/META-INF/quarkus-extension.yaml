name: "Larder"
metadata:
  keywords:
    - "cache"
    - "jcache"
  categories:
    - "data"
  config:
    - "larder."
