<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>merit</groupId>
    <artifactId>merit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>explore</artifactId>
  <description>The search for the best build within limits of area</description>

  <dependencies>
    <dependency>
      <groupId>merit</groupId>
      <artifactId>verif</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>merit</groupId>
      <artifactId>synth-scripts</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
