<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.p15kit</groupId>
    <artifactId>p15kit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ber</artifactId>
  <description>The BER reader and DER writer that the other libraries share</description>

  <dependencies>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcpkix-jdk18on</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
