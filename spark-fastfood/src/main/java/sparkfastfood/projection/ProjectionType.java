package sparkfastfood.projection;

import java.util.Locale;

/** The projections, under the names that users give them. */
@SuppressWarnings("ImmutableEnumChecker") // Projections hold no state.
public enum ProjectionType {
  FASTFOOD(new FastfoodProjection()),
  ORTHOGONAL(new OrthogonalProjection()),
  FOURIER(new FourierProjection()),
  DCT(new DctProjection()),
  DENSE(new DenseProjection()),
  HASHED(new HashedProjection()),
  SHARED(new SharedProjection());

  private final Projection projection;

  ProjectionType(Projection projection) {
    this.projection = projection;
  }

  public static ProjectionType named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  public Projection projection() {
    return projection;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
