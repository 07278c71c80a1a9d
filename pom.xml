<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>adasplit</groupId>
  <artifactId>adasplit-build</artifactId>
  <version>0.4.0</version>
  <packaging>pom</packaging>
  <description>Builds every Java module, and checks the style of all Java in the tree.</description>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <modules>
    <module>java</module>
    <module>bench/kernels</module>
  </modules>

  <build>
    <plugins>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.5.0</version>
        <configuration>
          <java>
            <includes>
              <include>java/src/**/*.java</include>
              <include>bench/kernels/src/**/*.java</include>
              <include>java/examples/*.java</include>
            </includes>
            <googleJavaFormat>
              <version>1.28.0</version>
            </googleJavaFormat>
          </java>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-checkstyle-plugin</artifactId>
        <version>3.6.0</version>
        <configuration>
          <configLocation>tools/checkstyle.xml</configLocation>
          <sourceDirectories>
            <sourceDirectory>java/src</sourceDirectory>
            <sourceDirectory>bench/kernels/src</sourceDirectory>
            <sourceDirectory>java/examples</sourceDirectory>
          </sourceDirectories>
        </configuration>
        <dependencies>
          <dependency>
            <groupId>com.puppycrawl.tools</groupId>
            <artifactId>checkstyle</artifactId>
            <version>12.3.1</version>
          </dependency>
        </dependencies>
      </plugin>
    </plugins>
  </build>
</project>
