/** Larder's second level on disk. It has no API: the {@code disk.path} setting turns it on. */
module dev.larder.disk {
  requires dev.larder;
  requires jdk.unsupported;
  requires static org.jspecify;

  provides dev.larder.spi.BackendFactory with
      dev.larder.disk.DiskBackendFactory;
}
