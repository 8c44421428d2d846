find_package(BZip2 REQUIRED) # it has no pkg-config file on Debian
target_link_libraries(prgraph PRIVATE BZip2::BZip2)
prgraph_uses(libisal liblzma)

target_sources(prgraph PRIVATE
  chunker.c source.c
  bytes/bzip2.c bytes/codec.c bytes/decoder.c bytes/gzip.c bytes/stored.c bytes/utf16.c bytes/xz.c
  bytes/zstd.c)
