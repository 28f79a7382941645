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
    <!-- As in bin/fastfood: the optimising compiler takes our loops first, and not Spark's start. -->
    <patient.compiler>
      -XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=20000
      -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=400000
      -XX:CompileCommand=quiet -XX:CompileCommand=CompileThresholdScaling,sparkfastfood.numeric.*::*,0.04
    </patient.compiler>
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
      <groupId>sparkfastfood</groupId>
      <artifactId>spark-fastfood-serve</artifactId>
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
          <forkCount>${test.forks}</forkCount>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
          <systemPropertyVariables>
            <fastfood.data>${fastfood.data}</fastfood.data>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <!-- These spend their time starting Spark's code, which the quick compiler does sooner. -->
          <execution>
            <id>small-data</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <argLine>-Xms1536m -Xmx1536m -XX:MetaspaceSize=512m -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC ${spark.jvm.flags}</argLine>
              <excludedGroups>simd,${skipped.tags}</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>simd</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <argLine>-Xms1g -Xmx1g -XX:MetaspaceSize=512m -XX:+UseSerialGC --add-modules=jdk.incubator.vector ${patient.compiler} ${spark.jvm.flags}</argLine>
              <groups>simd</groups>
              <!-- So -DskipTests -Dskip.simd=false runs these alone. -->
              <skipTests>${skip.simd}</skipTests>
              <summaryFile>${project.build.directory}/failsafe-reports/simd-summary.xml</summaryFile>
            </configuration>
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
      <dependencies>
        <!-- Maven would pair Spark 3.5's jackson-databind with an older core, which it cannot run on. -->
        <dependency>
          <groupId>com.fasterxml.jackson.core</groupId>
          <artifactId>jackson-core</artifactId>
          <version>2.15.2</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
    <!-- Real spark-submit, PySpark and Connect. Needs Python 3, git, and JAVA25_HOME. -->
    <profile>
      <id>distributions</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.5.1</version>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${project.basedir}/distributions</executable>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
