<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <parent>
        <groupId>org.backstop</groupId>
        <artifactId>backstop</artifactId>
        <version>2.0.0</version>
    </parent>

    <artifactId>backstop-web-gui</artifactId>
    <packaging>bundle</packaging>
    <description>REST API, topology overlay and dashboard</description>

    <properties>
        <onos.app.name>org.backstop.gui</onos.app.name>
        <onos.app.title>Backstop GUI</onos.app.title>
        <onos.app.requires>org.backstop.core</onos.app.requires>
        <!-- PageWebResource names this version too. -->
        <d3.version>7.9.0</d3.version>
        <d3.folder>META-INF/resources/webjars/d3/${d3.version}</d3.folder>
    </properties>

    <dependencies>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-core</artifactId>
            <scope>provided</scope>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-core</artifactId>
            <type>test-jar</type>
        </dependency>
        <dependency>
            <groupId>org.webjars.npm</groupId>
            <artifactId>d3</artifactId>
            <version>${d3.version}</version>
            <scope>provided</scope>
            <exclusions>
                <!-- dist/d3.min.js holds all of d3's parts. -->
                <exclusion>
                    <groupId>*</groupId>
                    <artifactId>*</artifactId>
                </exclusion>
            </exclusions>
        </dependency>
    </dependencies>

    <build>
        <plugins>
            <plugin>
                <groupId>org.apache.felix</groupId>
                <artifactId>maven-bundle-plugin</artifactId>
                <configuration>
                    <instructions>
                        <Web-ContextPath>/onos/backstop</Web-ContextPath>
                        <Export-Package/>
                        <Private-Package>org.backstop.gui.*</Private-Package>
                        <!-- web.xml names Jersey's servlet, which ONOS loads through this bundle. -->
                        <Import-Package>org.glassfish.jersey.servlet;resolution:=optional,*</Import-Package>
                        <Embed-Dependency>d3;inline=${d3.folder}/dist/d3.min.js|${d3.folder}/LICENSE</Embed-Dependency>
                    </instructions>
                </configuration>
            </plugin>
            <plugin>
                <groupId>org.onosproject</groupId>
                <artifactId>onos-maven-plugin</artifactId>
            </plugin>
        </plugins>
    </build>
</project>
