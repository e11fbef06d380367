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
      <artifactId>software-ref</artifactId>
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
    </dependency>
    <dependency>
      <groupId>com.github.spinalhdl</groupId>
      <artifactId>spinalhdl-lib_2.13</artifactId>
      <version>${spinal.version}</version>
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
          <sendJavaToScalac>false</sendJavaToScalac>
          <args>
            <arg>-deprecation</arg>
            <arg>-Werror</arg>
          </args>
          <compilerPlugins>
            <compilerPlugin>
              <groupId>com.github.spinalhdl</groupId>
              <artifactId>spinalhdl-idsl-plugin_2.13</artifactId>
              <version>${spinal.version}</version>
            </compilerPlugin>
          </compilerPlugins>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
