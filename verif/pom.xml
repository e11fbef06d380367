<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>merit</groupId>
    <artifactId>merit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>verif</artifactId>
  <description>Co-simulation, regression, proofs and benchmarks</description>

  <dependencies>
    <dependency>
      <groupId>merit</groupId>
      <artifactId>compiler</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>merit</groupId>
      <artifactId>hdl-gen</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <!-- Most benchmarks are the examples, with other params. -->
        <directory>../examples</directory>
        <includes>
          <include>*.merit</include>
          <include>vision/*.merit</include>
        </includes>
        <targetPath>merit/verif/bench</targetPath>
      </resource>
    </resources>
  </build>
</project>
