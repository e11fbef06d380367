<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>merit</groupId>
    <artifactId>merit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>compiler</artifactId>
  <description>From kernels to tiles, bank layouts, instructions and descriptors</description>

  <dependencies>
    <dependency>
      <groupId>merit</groupId>
      <artifactId>software-ref</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
