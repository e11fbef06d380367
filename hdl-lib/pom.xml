<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>merit</groupId>
    <artifactId>merit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>hdl-lib</artifactId>
  <description>The bridge to SpinalHDL and reusable hardware blocks</description>

  <dependencies>
    <dependency>
      <groupId>merit</groupId>
      <artifactId>sim</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.scala-lang</groupId>
      <artifactId>scala-library</artifactId>
      <version>${scala.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.spinalhdl</groupId>
      <artifactId>spinalhdl-core_2.13</artifactId>
      <version>${spinal.version}</version>
      <exclusions>
        <!-- Only SpinalHDL's compiler plugin needs it, and the bridge does that plugin's work. -->
        <exclusion>
          <groupId>org.scala-lang</groupId>
          <artifactId>scala-compiler</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <!-- SpinalHDL otherwise gets an older API than its logger needs, which prints a warning. -->
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>2.0.5</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>net.alchim31.maven</groupId>
        <artifactId>scala-maven-plugin</artifactId>
        <version>4.9.10</version>
        <executions>
          <execution>
            <!-- Before javac, which alone compiles the Java so that its checks apply. -->
            <phase>process-resources</phase>
            <goals>
              <goal>compile</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <!-- Two files need no incremental compiler, which would first compile itself. -->
          <recompileMode>all</recompileMode>
          <sendJavaToScalac>false</sendJavaToScalac>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>lint</id>
      <build>
        <plugins>
          <plugin>
            <groupId>net.alchim31.maven</groupId>
            <artifactId>scala-maven-plugin</artifactId>
            <configuration>
              <args>
                <arg>-deprecation</arg>
                <arg>-Werror</arg>
              </args>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
