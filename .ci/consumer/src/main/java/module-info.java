/** Opens and exports nothing, so Larder must copy and weigh its classes without reflection. */
module shop {
  requires dev.larder;
}
