package irls.spark.completion.index;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;

/** Collects one {@link IdColumn}, entry by entry, from a field that holds longs or text. */
final class IdCoder {
  private final int field;
  private final boolean integers;
  private final List<String> ids = new ArrayList<>();
  private final IntStream.Builder codes = IntStream.builder();
  private final Map<UTF8String, Integer> texts = new HashMap<>();

  /** An open hash table: an id, then its code plus 1. Boxed keys would take most of a short fit. */
  private long[] table = new long[1 << 10];

  IdCoder(int field, boolean integers) {
    this.field = field;
    this.integers = integers;
  }

  void add(InternalRow entry) {
    codes.add(integers ? code(entry.getLong(field)) : code(entry.getUTF8String(field)));
  }

  Object id(InternalRow entry) {
    return entry.isNullAt(field)
        ? null
        : integers ? (Object) entry.getLong(field) : entry.getUTF8String(field);
  }

  IdColumn build() {
    IdList.Sorted sorted = IdList.sort(ids.stream().mapToInt(IdList::hash).toArray(), ids::get);
    return new IdColumn(
        sorted.ids(), codes.build().map(code -> sorted.positions()[code]).toArray());
  }

  /**
   * Returns the number that prints as this text, or -1 if there is none that is short and not
   * negative.
   */
  private static long number(UTF8String id) {
    byte[] text = id.getBytes();
    int length = text.length;
    long value = 0;
    if (length == 0 || length > 18 || (length > 1 && text[0] == '0')) {
      return -1;
    }
    for (int at = 0; at < length; at++) {
      int digit = text[at] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  private int code(UTF8String id) {
    long number = number(id);
    if (number >= 0) {
      return code(number);
    }
    Integer code = texts.get(id);
    if (code == null) {
      code = ids.size();
      texts.put(id.copy(), code); // Spark reuses the bytes for the next row
      ids.add(id.toString());
    }
    return code;
  }

  private int code(long id) {
    int slot = slot(id);
    if (table[slot + 1] > 0) {
      return (int) table[slot + 1] - 1;
    }
    ids.add(Long.toString(id));
    table[slot] = id;
    table[slot + 1] = ids.size();
    if (4L * ids.size() > table.length) {
      grow();
    }
    return ids.size() - 1;
  }

  private int slot(long id) {
    int mask = table.length - 2;
    int slot = (int) ((id * 0x9e3779b97f4a7c15L) >>> 32) & mask;
    while (table[slot + 1] > 0 && table[slot] != id) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] old = table;
    table = new long[2 * old.length];
    for (int at = 0; at < old.length; at += 2) {
      if (old[at + 1] > 0) {
        System.arraycopy(old, at, table, slot(old[at]), 2);
      }
    }
  }
}
