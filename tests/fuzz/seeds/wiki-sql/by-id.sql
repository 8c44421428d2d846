-- MySQL dump 10.19
-- Host: localhost    Database: testwiki
/*!40101 SET NAMES binary */;
CREATE TABLE `page` (
  `page_id` varbinary(255) NOT NULL,
  `page_namespace` varbinary(255) NOT NULL,
  `page_title` varbinary(255) NOT NULL,
  `page_is_redirect` varbinary(255) NOT NULL,
  `page_lang` varbinary(255) NOT NULL,
  KEY `k` (`a`(8))
) ENGINE=InnoDB;
INSERT INTO `page` VALUES (1,0,'A',0,NULL),(2,0,'B\'s',0,'en'),(3,0,'R',1,''),(4,1,'T',0,1.5e3);
-- Dump completed on 2024-05-02  3:04:05

-- MySQL dump 10.19
-- Host: localhost    Database: testwiki
/*!40101 SET NAMES binary */;
CREATE TABLE `redirect` (
  `rd_from` varbinary(255) NOT NULL,
  `rd_namespace` varbinary(255) NOT NULL,
  `rd_title` varbinary(255) NOT NULL,
  `rd_interwiki` varbinary(255) NOT NULL,
  KEY `k` (`a`(8))
) ENGINE=InnoDB;
INSERT INTO `redirect` VALUES (3,0,'A','');
-- Dump completed on 2024-05-02  3:04:05

-- MySQL dump 10.19
-- Host: localhost    Database: testwiki
/*!40101 SET NAMES binary */;
CREATE TABLE `linktarget` (
  `lt_id` varbinary(255) NOT NULL,
  `lt_namespace` varbinary(255) NOT NULL,
  `lt_title` varbinary(255) NOT NULL,
  KEY `k` (`a`(8))
) ENGINE=InnoDB;
INSERT INTO `linktarget` VALUES (1,0,'B\'s'),(2,0,'R'),(3,0,'None');
-- Dump completed on 2024-05-02  3:04:05

-- MySQL dump 10.19
-- Host: localhost    Database: testwiki
/*!40101 SET NAMES binary */;
CREATE TABLE `pagelinks` (
  `pl_from` varbinary(255) NOT NULL,
  `pl_from_namespace` varbinary(255) NOT NULL,
  `pl_target_id` varbinary(255) NOT NULL,
  KEY `k` (`a`(8))
) ENGINE=InnoDB;
INSERT INTO `pagelinks` VALUES (1,0,1),(2,0,2),(2,0,3);
-- Dump completed on 2024-05-02  3:04:05
