package irls.spark.session;

import com.esotericsoftware.kryo.Kryo;
import irls.spark.io.Boxed;
import java.util.List;
import org.apache.spark.serializer.KryoRegistrator;

/**
 * For {@code spark.kryo.registrator}, where Kryo must know every class. All that is ours travels
 * boxed.
 */
public final class IrlsRegistrator implements KryoRegistrator {
  @Override
  public void registerClasses(Kryo kryo) {
    List.of(Boxed.class, Boxed[].class, Object[].class).forEach(kryo::register);
  }
}
