"""A reader written from docs/format.md alone. Prints a graph's edges as prgraph-info does,
or with a second argument its `aliases`, or a header and each node's stored `values`."""
import ctypes
import itertools
import struct
import sys

xxhash = ctypes.CDLL("libxxhash.so.0")
xxhash.XXH3_64bits_withSeed.restype = ctypes.c_uint64
zstd = ctypes.CDLL("libzstd.so.1")
MAGIC = bytes.fromhex("89 50 52 47 0D 0A 1A 0A")


def xxh3(data, seed):
    return xxhash.XXH3_64bits_withSeed(data, ctypes.c_size_t(len(data)), ctypes.c_uint64(seed))


class Payload:
    def __init__(self, file, offset):
        size, = struct.unpack_from("<I", file, offset)
        self.checksum = file[offset + 4 + size:offset + 12 + size]
        assert self.checksum == struct.pack("<Q", xxh3(file[offset:offset + 4 + size], offset))
        self.data = file[offset + 4:offset + 4 + size]
        self.end = offset + 12 + size

    def take(self, count):
        taken, self.data = self.data[:count], self.data[count:]
        assert len(taken) == count
        return taken

    def fields(self, layout):
        return struct.unpack("<" + layout, self.take(struct.calcsize("<" + layout)))

    def plane(self, count):
        codec, = self.fields("B")
        if codec == 3:
            marks = self.take((count + 7) // 8)
            marked = [marks[i // 8] >> i % 8 & 1 for i in range(count)]
            kept = iter(self.take(sum(marked)))
            return bytes(next(kept) if mark else 0 for mark in marked)
        if codec != 1:
            return self.take(count) if codec == 0 else self.take(1) * count
        frame = self.take(*self.fields("I"))
        out = ctypes.create_string_buffer(count)
        size_t = ctypes.c_size_t
        assert zstd.ZSTD_decompress(out, size_t(count), frame, size_t(len(frame))) == count
        return out.raw

    def numbers(self, count, kind):
        planes = [self.plane(count) for _ in range(struct.calcsize(kind))]
        return struct.unpack(f"<{count}{kind}", bytes(itertools.chain(*zip(*planes))))

    def differences(self, count):
        return [total % 65536 for total in itertools.accumulate(self.numbers(count, "H"))]

    def rice(self, count):
        first, k, unary_bytes = self.fields("HHH")
        words = self.fields(f"{8 * -(-((count + 6) // 8) * k // 16)}H")
        lanes = [sum(word << 16 * j for j, word in enumerate(words[lane::8])) for lane in range(8)]
        unary = "".join(f"{byte:08b}"[::-1] for byte in self.take(unary_bytes)).split("1")[:-1]
        steps = [(len(zeros) << k) + (lanes[i % 8] >> i // 8 * k) % 2**k + 1
                 for i, zeros in enumerate(unary)]
        return [total % 65536 for total in itertools.accumulate([first] + steps)]


def chunks(file, offset, size):
    end = offset + size
    while offset < end:
        chunk = Payload(file, offset)
        offset = chunk.end
        yield chunk


def table(file, section, layout):
    return [row for page in chunks(file, *section) for row in struct.iter_unpack(layout, page.data)]


def read_names(file, index):
    names = []
    for offset, _, first_node in index:
        assert first_node == len(names)
        block = Payload(file, offset)
        count, size = block.fields("II")
        block.data = block.plane(size)
        name = b""
        for _ in range(count):
            shared, own = block.fields("HH")
            name = name[:shared] + block.take(own)
            names.append(name.decode())
    return names


def read_block(file, entry, width, weighted):
    offset, _, column, edges, rows, spans, _, _ = entry
    block = Payload(file, offset)
    ranges = zip(block.differences(spans), block.numbers(spans, "H"))
    bases = [r * width for r, count in ranges for _ in range(count)]
    row_numbers = block.differences(rows) if block.take(1)[0] else block.rice(rows)
    destinations = [base + row for base, row in zip(bases, row_numbers)]
    ends = block.plane((edges + 7) // 8)
    sources = block.differences(edges) if block.take(1)[0] else block.fields(f"{edges}H")
    weights = block.numbers(edges, "d") if weighted else [1] * edges
    assert not block.data
    row = 0
    for e in range(edges):
        yield column * width + sources[e], destinations[row], weights[e]
        row += ends[e // 8] >> e % 8 & 1


def read_order(file, section, nodes, width):
    order, bits = [], nodes.bit_length()
    for chunk in chunks(file, *section):
        count = min(width, nodes - len(order))
        digits = "".join(f"{byte:08b}"[::-1] for byte in chunk.take((count * bits + 7) // 8))
        order += [int(digits[i * bits:(i + 1) * bits][::-1], 2) for i in range(count)]
        assert not chunk.data and "1" not in digits[count * bits:]
    assert sorted(order) == list(range(nodes))
    return order


def read_rows(file, index, cells):
    for offset, _, _ in index:
        block = Payload(file, offset)
        count, size = block.fields("II")
        *texts, rest = block.plane(size).decode().split("\0")
        assert len(texts) == count * cells and not rest and not block.data
        yield from (texts[at:at + cells] for at in range(0, len(texts), cells))


def print_fields(file, sections, names, wanted):
    declared = Payload(file, sections[b"FLDS"][0])
    aliases, value_blocks, alias_blocks, count, _ = declared.fields("QQQII")
    fields = []
    for _ in range(count):
        kind, = declared.fields("B")
        name = declared.take(declared.data.index(0) + 1)[:-1].decode()
        fields.append(name + ":integer" * kind)
    indexes = [table(file, sections[tag], "<QII") for tag in (b"VIDX", b"AIDX")]
    assert [len(index) for index in indexes] == [value_blocks, alias_blocks]
    if wanted == "values":
        rows = list(read_rows(file, indexes[0], count))
        rows = [["name", *fields]] + [[name, *row] for name, row in zip(names, rows, strict=True)]
    else:
        rows = [[text, names[int(node)]] for text, node, _ in read_rows(file, indexes[1], 3)]
        assert len(rows) == aliases
    for row in rows:
        print(*row, sep="\t")


def main():
    file = open(sys.argv[1], "rb").read()
    assert file[:16] == MAGIC + struct.pack("<II", 1, xxh3(file[:12], 0) % 2**32)
    directory, identity, magic = Payload(file, len(file) - 36).fields("QQ8s")
    folded = 0
    for chunk in chunks(file, 16, len(file) - 36 - 16):
        folded = xxh3(chunk.checksum, folded)
    assert (folded, magic) == (identity, MAGIC)

    entries = list(struct.iter_unpack("<4sIQQ", Payload(file, directory).data))
    optional = b"FLDS", b"VALS", b"VIDX", b"ALIS", b"AIDX"
    assert all(flags == (tag not in optional) for tag, flags, _, _ in entries)
    sections = {tag: (offset, size) for tag, _, offset, size in entries}
    nodes, edge_count, *_, column_bits, flags = Payload(file, sections[b"CNTS"][0]).fields("7QII")
    width, weighted = 2**column_bits, flags & 1
    names = read_names(file, table(file, sections[b"NIDX"], "<QII"))
    if len(sys.argv) > 2:
        return print_fields(file, sections, names, sys.argv[2])
    edges = [edge for entry in table(file, sections[b"BIDX"], "<QIIIIIHH")
             for edge in read_block(file, entry, width, weighted)]
    degrees = [degree for offset, _, first in table(file, sections[b"DIDX"], "<QII")
               for degree in Payload(file, offset).numbers(min(width, nodes - first), "I")]
    assert (len(names), len(edges)) == (nodes, edge_count)
    order = range(nodes)
    if b"ORDR" in sections:
        order = read_order(file, sections[b"ORDR"], nodes, width)

    for source, destination, weight in sorted(edges, key=lambda e: (order[e[0]], order[e[1]])):
        degrees[source] -= 1
        print(names[order[source]], names[order[destination]],
              *[f"{weight:g}"] * weighted, sep="\t")
    assert not any(degrees)


main()
