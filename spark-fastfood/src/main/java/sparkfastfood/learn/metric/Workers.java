package sparkfastfood.learn.metric;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.linalg.Cores;

/** Runs independent searches side by side: on this JVM's cores, or as tasks of a cluster. */
public interface Workers {
  Workers LOCAL =
      new Workers() {
        @Override
        public <S extends Serializable> Session<S> share(S state) {
          return new Session<>() {
            @Override
            public <R extends Serializable> List<R> run(List<? extends Search<S, R>> searches) {
              return Cores.map(searches.size(), i -> searches.get(i).run(state));
            }

            @Override
            public void close() {}
          };
        }
      };

  /** Its result must depend only on itself and the state, since it may be run again elsewhere. */
  interface Search<S, R> extends Serializable {
    R run(S state);
  }

  /** Workers that hold a copy of some state, until they are closed. */
  interface Session<S> extends AutoCloseable {
    /** Returns the results in the order of the searches. */
    <R extends Serializable> List<R> run(List<? extends Search<S, R>> searches);

    @Override
    void close();
  }

  /** Sends the workers a large value that all the searches read. */
  <S extends Serializable> Session<S> share(S state);
}
