<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>sparkfastfood</groupId>
    <artifactId>spark-fastfood-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spark-fastfood-it-tests</artifactId>
  <description>The packaged jars on real Spark</description>

  <properties>
    <spark.version>${spark4.version}</spark.version>
    <scala.binary.version>2.13</scala.binary.version>
    <scala.version>${scala213.version}</scala.version>
    <!-- The folder of real data sets. Tests that need it are skipped while it is empty. -->
    <fastfood.data></fastfood.data>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>sparkfastfood</groupId>
      <artifactId>spark-fastfood</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>sparkfastfood</groupId>
      <artifactId>spark-fastfood-examples</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_${scala.binary.version}</artifactId>
      <version>${spark.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.scala-lang</groupId>
      <artifactId>scala-library</artifactId>
      <version>${scala.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <argLine>-Xmx3g --add-modules=jdk.incubator.vector ${spark.jvm.flags}</argLine>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
          <systemPropertyVariables>
            <fastfood.data>${fastfood.data}</fastfood.data>
            <fastfood.root>${project.basedir}/..</fastfood.root>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The same tests on the lower Spark line. -->
    <profile>
      <id>spark3</id>
      <properties>
        <spark.version>${spark3.version}</spark.version>
        <scala.binary.version>2.12</scala.binary.version>
        <scala.version>${scala212.version}</scala.version>
      </properties>
    </profile>
  </profiles>
</project>
