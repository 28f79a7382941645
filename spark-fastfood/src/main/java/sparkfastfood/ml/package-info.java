/**
 * The Spark ML stages: {@link sparkfastfood.ml.TableEncoder}, {@link
 * sparkfastfood.ml.MetricLearner}, {@link sparkfastfood.ml.Fastfood}, {@link
 * sparkfastfood.ml.FastfoodRegressor} and {@link sparkfastfood.ml.FastfoodClassifier}.
 */
@NullMarked
package sparkfastfood.ml;

import org.jspecify.annotations.NullMarked;
