package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.FastfoodPipeline;

/**
 * Generates the Python package's Params from the Java ones: a mixin for each Java type that
 * declares any, and a class for each stage. With -Dfastfood.writeDocs=true it rewrites the module.
 */
class PythonParamsIT {
  private static final Path MODULE = Path.of("../spark-fastfood/python/sparkfastfood/_params.py");

  /** The longest text that the formatter leaves on an argument's line. */
  private static final int WIDTH = 89;

  private static final String HEAD =
      """
      \"""The stages' Params. PythonParamsIT generates this from the Java ones; do not edit it.\"""

      from pyspark.ml.param import Param, Params, TypeConverters

      from sparkfastfood._stage import Stage, StageParams, param
      """;

  private record Type(String annotation, String converter) {}

  private static final Map<String, Type> TYPES =
      Map.of(
          "IntParam", new Type("int", "toInt"),
          "LongParam", new Type("int", "toInt"),
          "DoubleParam", new Type("float", "toFloat"),
          "BooleanParam", new Type("bool", "toBoolean"),
          "Param", new Type("str", "toString"),
          "StringArrayParam", new Type("list[str]", "toListString"),
          "DoubleArrayParam", new Type("list[float]", "toListFloat"));

  private final Map<String, Set<String>> mixins = new TreeMap<>();

  private static String quoted(String doc) {
    List<String> lines = new ArrayList<>(List.of(""));
    for (String word : doc.split("(?<= )", -1)) {
      int last = lines.size() - 1;
      if (lines.get(last).length() + word.length() > WIDTH) {
        lines.add(word);
      } else {
        lines.set(last, lines.get(last) + word);
      }
    }
    return lines.stream().map(line -> "        \"" + line + "\"").collect(Collectors.joining("\n"));
  }

  private static String literal(Object value) {
    if (value instanceof Boolean flag) {
      return flag ? "True" : "False";
    }
    if (value instanceof String[] texts) {
      return Stream.of(texts).map(PythonParamsIT::literal).toList().toString();
    }
    return value instanceof String ? "\"" + value + "\"" : value.toString().replace('E', 'e');
  }

  private static String declaration(Param<?> param, Type type) {
    return """
            %1$s: Param[%2$s] = param(
                "%1$s",
        %3$s,
                TypeConverters.%4$s,
            )

            def get%5$s(self) -> %2$s:
                return self.getOrDefault(self.%1$s)
        """
        .formatted(
            param.name(),
            type.annotation,
            quoted(param.doc()),
            type.converter,
            StringUtils.capitalize(param.name()));
  }

  private static String setter(Param<?> param, Type type) {
    return """
            def set%s(self: Stage, value: %s) -> Stage:
                return self._set(%s=value)
        """
        .formatted(StringUtils.capitalize(param.name()), type.annotation, param.name());
  }

  /** What MLlib's own types declare comes from PySpark's. */
  private Optional<String> mixinOf(Params stage, String method, String member) {
    Optional<String> owner =
        Stream.of(stage.getClass().getMethods())
            .filter(own -> own.getName().equals(method))
            .map(Method::getDeclaringClass)
            .filter(type -> type.getName().startsWith("sparkfastfood."))
            .map(type -> "_" + type.getSimpleName())
            .min(Comparator.naturalOrder());
    owner.ifPresent(name -> mixins.computeIfAbsent(name, none -> new TreeSet<>()).add(member));
    return owner;
  }

  private String stageClass(Params stage) {
    Set<String> bases = new TreeSet<>();
    StringBuilder defaults = new StringBuilder();
    for (Param<?> param : stage.params()) {
      if (Set.of("spectrum", "listener", "learner").contains(param.name())) {
        continue; // It holds an object, and any Python twin is written by hand.
      }
      Type type = TYPES.get(param.getClass().getSimpleName().replace("Flag", "BooleanParam"));
      Optional<String> declared = mixinOf(stage, param.name(), declaration(param, type));
      declared.ifPresent(bases::add);
      mixinOf(stage, "set" + StringUtils.capitalize(param.name()), setter(param, type))
          .ifPresent(bases::add);
      // PySpark's HasOutputCol supplies a default that holds the uid.
      if (declared.isPresent()
          && stage.hasDefault(param)
          && !stage.getDefault(param).get().toString().contains("__output")) {
        defaults.append(
            "        \"%s\": %s,\n"
                .formatted(param.name(), literal(stage.getDefault(param).get())));
      }
    }
    return "\n\nclass %s(\n%s    StageParams,\n):\n    _defaults = {\n%s    }\n"
        .formatted(
            stage.getClass().getSimpleName(),
            bases.stream().map(base -> "    " + base + ",\n").collect(Collectors.joining()),
            defaults);
  }

  @Test
  void thePythonParamsAreTheJavaOnes() throws IOException {
    String stages =
        Stream.<Class<? extends Params>>of(Estimator.class, Transformer.class)
            .flatMap(kind -> ServiceLoader.load(kind).stream())
            .filter(provider -> provider.type().getName().startsWith("sparkfastfood."))
            .map(provider -> stageClass(provider.get()))
            .collect(Collectors.joining());
    // It cannot run under Connect, so it is not among the services.
    String pipeline = stageClass(new FastfoodPipeline());
    StringBuilder module = new StringBuilder(HEAD);
    mixins.forEach(
        (name, members) ->
            module.append("\n\nclass " + name + "(Params):\n" + String.join("\n", members)));
    module.append(stages).append(pipeline);
    if (Boolean.getBoolean("fastfood.writeDocs")) {
      Files.writeString(MODULE, module);
    }
    assertEquals(module.toString(), Files.readString(MODULE));
  }
}
