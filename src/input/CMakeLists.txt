prgraph_uses(libisal liblzma)

target_sources(prgraph PRIVATE
  chunker.c source.c
  bytes/bzip2.c bytes/codec.c bytes/decoder.c bytes/gzip.c bytes/stored.c bytes/utf16.c bytes/xz.c
  bytes/zstd.c)
target_sources(prgraph PRIVATE bytes/bzip2_block.c bytes/bzip2_segment.c bytes/bzip2_unsort.c)
