/**
 * Kernels and their feature maps. Internal, but for {@link sparkfastfood.kernel.RadialSpectrum} and
 * {@link sparkfastfood.kernel.KernelError}.
 */
@NullMarked
package sparkfastfood.kernel;

import org.jspecify.annotations.NullMarked;
