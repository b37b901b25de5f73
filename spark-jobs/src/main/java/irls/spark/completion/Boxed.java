package irls.spark.completion;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/** A value that is Java-serialised even where the cluster uses Kryo, which cannot read records. */
final class Boxed<T> implements Serializable, KryoSerializable {
  private static final long serialVersionUID = 1L;

  private T value;

  Boxed(T value) {
    this.value = value;
  }

  T value() {
    return value;
  }

  @Override
  public void write(Kryo kryo, Output output) {
    byte[] bytes = SerializationUtils.serialize(this);
    output.writeInt(bytes.length);
    output.write(bytes);
  }

  @Override
  public void read(Kryo kryo, Input input) {
    value = SerializationUtils.<Boxed<T>>deserialize(input.readBytes(input.readInt())).value;
  }
}
