package sparkfastfood.ml;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Period;
import java.util.List;
import org.apache.spark.sql.types.CalendarIntervalType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.YearMonthIntervalType;
import sparkfastfood.table.text.TypedValues;

/**
 * Turns the names of a table's classes back into values of the label's type. Numbers become
 * doubles, which MLlib's evaluators need, unless a double would round one of the classes.
 *
 * @param label the label's type in training
 * @param type the prediction's type
 */
record ClassValues(DataType label, DataType type) implements Serializable {
  /** The classes are empty while they are unknown. */
  static ClassValues of(DataType label, List<String> classes) {
    boolean doubles =
        label instanceof FloatType
            || label.equals(DataTypes.DoubleType)
            || (label instanceof NumericType && classes.stream().allMatch(ClassValues::fitsDouble));
    return new ClassValues(
        label,
        doubles
            ? DataTypes.DoubleType
            : label instanceof CalendarIntervalType
                ? DataTypes.createDayTimeIntervalType()
                : label);
  }

  private static boolean fitsDouble(String name) {
    BigDecimal exact = new BigDecimal(name);
    return exact.abs().compareTo(BigDecimal.valueOf(TypedValues.LARGEST_EXACT)) <= 0
        && BigDecimal.valueOf(exact.doubleValue()).compareTo(exact) == 0;
  }

  /** The type that {@link #value} gives, from which Spark casts exactly to {@link #type}. */
  DataType carrier() {
    return type.equals(DataTypes.DoubleType)
            || type instanceof DayTimeIntervalType
            || type instanceof YearMonthIntervalType
        ? type
        : DataTypes.StringType;
  }

  Object value(String name) {
    if (type.equals(DataTypes.DoubleType)) {
      // Spark widens a float label to compare it with the prediction.
      return label instanceof FloatType
          ? (double) Float.parseFloat(name)
          : Double.parseDouble(name);
    }
    if (type instanceof DayTimeIntervalType) {
      return Duration.parse(name);
    }
    return type instanceof YearMonthIntervalType ? Period.parse(name) : name;
  }
}
