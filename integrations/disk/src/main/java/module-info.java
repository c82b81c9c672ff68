/** Larder's second level on disk. It has no API: the {@code disk.path} setting turns it on. */
module dev.larder.disk {
  requires com.h2database.mvstore;
  requires dev.larder;
  requires jdk.unsupported;
  requires static org.jspecify;

  // H2 makes instances of the file system that is registered with it.
  exports dev.larder.disk to
      com.h2database.mvstore;

  provides dev.larder.spi.BackendFactory with
      dev.larder.disk.DiskBackendFactory;
}
