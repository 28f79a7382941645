<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>sparkfastfood</groupId>
    <artifactId>spark-fastfood-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spark-fastfood-serve</artifactId>
  <description>The library's classes that predict from an export, for a program without Spark</description>

  <dependencies>
    <!-- Optional, so that a service gets only the classes that are copied below. -->
    <dependency>
      <groupId>sparkfastfood</groupId>
      <artifactId>spark-fastfood</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>classes</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>unpack-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>spark-fastfood</includeArtifactIds>
              <includes>sparkfastfood/numeric/**,sparkfastfood/linalg/**,sparkfastfood/projection/**,sparkfastfood/kernel/**,sparkfastfood/table/**,sparkfastfood/model/**,sparkfastfood/serve/**</includes>
              <outputDirectory>${project.build.outputDirectory}</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>jars</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludeArtifactIds>spark-fastfood</excludeArtifactIds>
              <outputDirectory>${project.build.directory}</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
