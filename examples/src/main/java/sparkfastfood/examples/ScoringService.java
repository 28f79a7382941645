package sparkfastfood.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import sparkfastfood.serve.Predictor;

/**
 * Serves an exported model on this machine, with no Spark: {@code GET
 * /predict?size=2.5&colour=blue}. Arguments: the export, and a port.
 */
public final class ScoringService {
  private ScoringService() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 2 || !args[1].matches("\\d{1,5}")) {
      throw new IllegalArgumentException("Give an exported model and a port.");
    }
    HttpServer server = start(Predictor.load(Path.of(args[0])), Integer.parseInt(args[1]));
    System.out.println("Listening on " + server.getAddress());
  }

  /** With the port 0, any free one is taken. */
  public static HttpServer start(Predictor predictor, int port) throws IOException {
    // Otherwise the body waits 40 ms behind the headers.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/predict", exchange -> answer(predictor, exchange));
    server.setExecutor(ForkJoinPool.commonPool());
    server.start();
    return server;
  }

  private static void answer(Predictor predictor, HttpExchange exchange) throws IOException {
    Map<String, String> row = new HashMap<>();
    for (String field :
        Objects.toString(exchange.getRequestURI().getRawQuery(), "").split("&", -1)) {
      String[] pair = field.split("=", 2);
      if (pair.length == 2) {
        row.put(URLDecoder.decode(pair[0], UTF_8), URLDecoder.decode(pair[1], UTF_8));
      }
    }
    if (predictor.columns().stream()
        .noneMatch(column -> row.keySet().stream().anyMatch(column::equalsIgnoreCase))) {
      reply(
          exchange,
          400,
          "The query names no column of the model. Give some of " + predictor.columns() + ".");
    } else {
      reply(
          exchange,
          200,
          predictor.classes().isEmpty() ? predictor.predict(row) : predictor.classify(row));
    }
  }

  private static void reply(HttpExchange exchange, int status, Object answer) throws IOException {
    byte[] body = (answer + "\n").getBytes(UTF_8);
    try (exchange) {
      exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
      exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
