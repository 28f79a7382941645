package sparkfastfood.benchmarks.images;

import java.awt.image.Raster;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import javax.imageio.ImageIO;

/** Labelled images, with their pixels shuffled so that nothing can use a pixel's position. */
record ImageSet(List<Image> training, List<Image> test) {
  /** Reads either MNIST's four files, or {train,test}/CLASS/NAME.png. */
  static ImageSet read(Path folder) throws IOException {
    boolean idx = Files.exists(folder.resolve("train-images-idx3-ubyte.gz"));
    List<Image> training = idx ? readIdx(folder, "train") : readPng(folder.resolve("train"));
    List<Image> test = idx ? readIdx(folder, "t10k") : readPng(folder.resolve("test"));
    Random random = new Random(0);
    List<Integer> order =
        new ArrayList<>(IntStream.range(0, training.get(0).pixels().length).boxed().toList());
    Collections.shuffle(order, random);
    for (List<Image> images : List.of(training, test)) {
      Collections.shuffle(images, random);
      images.replaceAll(image -> image.permuted(order));
    }
    return new ImageSet(training, test);
  }

  private static List<Image> readIdx(Path folder, String part) throws IOException {
    try (DataInputStream pixels = open(folder.resolve(part + "-images-idx3-ubyte.gz"));
        DataInputStream labels = open(folder.resolve(part + "-labels-idx1-ubyte.gz"))) {
      pixels.skipNBytes(4);
      labels.skipNBytes(8);
      int count = pixels.readInt();
      int size = pixels.readInt() * pixels.readInt();
      List<Image> images = new ArrayList<>();
      while (images.size() < count) {
        byte[] image = new byte[size];
        pixels.readFully(image);
        images.add(new Image(image, labels.readUnsignedByte()));
      }
      return images;
    }
  }

  private static DataInputStream open(Path file) throws IOException {
    return new DataInputStream(new GZIPInputStream(Files.newInputStream(file)));
  }

  private static List<Image> readPng(Path folder) throws IOException {
    ImageIO.setUseCache(false);
    List<Image> images = new ArrayList<>();
    List<Path> classes = list(folder);
    for (int label = 0; label < classes.size(); label++) {
      for (Path file : list(classes.get(label))) {
        Raster raster = ImageIO.read(file.toFile()).getRaster();
        int[] samples = raster.getPixels(0, 0, raster.getWidth(), raster.getHeight(), (int[]) null);
        byte[] pixels = new byte[samples.length];
        for (int i = 0; i < samples.length; i++) {
          pixels[i] = (byte) samples[i];
        }
        images.add(new Image(pixels, label));
      }
    }
    return images;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }
}
