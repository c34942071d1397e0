<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.p15kit</groupId>
    <artifactId>p15kit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>pkcs15</artifactId>
  <description>PKCS #15 on a card or in a file</description>

  <dependencies>
    <dependency>
      <groupId>org.p15kit</groupId>
      <artifactId>ber</artifactId>
    </dependency>
    <dependency>
      <groupId>org.p15kit</groupId>
      <artifactId>card-io</artifactId>
    </dependency>
    <dependency>
      <groupId>org.p15kit</groupId>
      <artifactId>key-package</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcpkix-jdk18on</artifactId>
    </dependency>
    <dependency>
      <groupId>org.p15kit</groupId>
      <artifactId>apdu-sim</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
