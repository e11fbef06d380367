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
    <!-- For ONNX's generated protobuf classes alone. -->
    <dependency>
      <groupId>org.tribuo</groupId>
      <artifactId>tribuo-util-onnx</artifactId>
      <version>4.3.2</version>
    </dependency>
    <dependency>
      <groupId>org.jocl</groupId>
      <artifactId>jocl</artifactId>
      <version>2.0.6</version>
    </dependency>
  </dependencies>
</project>
