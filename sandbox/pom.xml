<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <parent>
        <groupId>org.backstop</groupId>
        <artifactId>backstop</artifactId>
        <version>2.0.0</version>
    </parent>

    <artifactId>backstop-sandbox</artifactId>
    <description>The apps' bundles over a simulated network, without ONOS</description>

    <dependencies>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-core</artifactId>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-core</artifactId>
            <type>test-jar</type>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-formats</artifactId>
            <version>${project.version}</version>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-app-membership</artifactId>
            <version>${project.version}</version>
        </dependency>
        <!-- The bundles take their libraries from the class path. -->
        <dependency>
            <groupId>org.jgrapht</groupId>
            <artifactId>jgrapht-core</artifactId>
            <scope>runtime</scope>
        </dependency>
        <!-- The container, shell and web server that ONOS has. -->
        <dependency>
            <groupId>org.onosproject</groupId>
            <artifactId>onos-cli</artifactId>
            <version>${onos.version}</version>
        </dependency>
        <dependency>
            <groupId>org.apache.karaf.shell</groupId>
            <artifactId>org.apache.karaf.shell.core</artifactId>
            <version>${karaf.version}</version>
            <exclusions>
                <exclusion>
                    <groupId>org.apache.sshd</groupId>
                    <artifactId>*</artifactId>
                </exclusion>
            </exclusions>
        </dependency>
        <dependency>
            <groupId>org.apache.felix</groupId>
            <artifactId>org.apache.felix.framework</artifactId>
            <version>5.6.12</version>
        </dependency>
        <dependency>
            <groupId>org.apache.felix</groupId>
            <artifactId>org.apache.felix.scr</artifactId>
            <version>2.1.20</version>
        </dependency>
        <dependency>
            <groupId>org.apache.felix</groupId>
            <artifactId>org.apache.felix.configadmin</artifactId>
            <version>1.9.16</version>
        </dependency>
        <dependency>
            <groupId>org.eclipse.jetty</groupId>
            <artifactId>jetty-servlet</artifactId>
            <version>9.4.57.v20241219</version>
        </dependency>
        <dependency>
            <groupId>org.glassfish.jersey.containers</groupId>
            <artifactId>jersey-container-servlet-core</artifactId>
            <version>2.27</version>
        </dependency>
        <dependency>
            <groupId>org.slf4j</groupId>
            <artifactId>slf4j-nop</artifactId>
            <version>1.7.36</version>
            <scope>test</scope>
        </dependency>
    </dependencies>
</project>
