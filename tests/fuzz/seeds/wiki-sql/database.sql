-- MariaDB dump 10.19
-- Host: localhost    Database: my_wiki
USE `my_wiki`;
CREATE TABLE `mw_actor` (`actor_id` int, `actor_name` blob);
INSERT INTO `mw_actor` VALUES (1,'it\'s; \\'),(2,"x;");
CREATE TABLE `mw_linktarget` (`lt_id` int, `lt_namespace` int, `lt_title` blob, KEY `k` (`lt_id`));
INSERT INTO `mw_linktarget` VALUES (7,0,0x42),(8,-1,x'52');
CREATE TABLE mw_page (page_id int, page_namespace int, page_title blob, page_is_redirect int);
INSERT INTO mw_page VALUES (1,0,'A',0),(2,0,_binary 'B',0);
REPLACE INTO `my_wiki`.`mw_page` VALUES (3,0,'R',1),(4,104,'P',0);
INSERT INTO `mw_page_props` (`pp_page`, `pp_propname`, `pp_value`) VALUES (1,'wikibase_item','Q29');
CREATE TABLE `mw_pagelinks` (`pl_from` int, `pl_target_id` int);
INSERT INTO `mw_pagelinks` VALUES (1,7),(2,8);
CREATE TABLE `mw_redirect` (`rd_from` int, `rd_namespace` int, `rd_title` blob);
INSERT INTO `mw_redirect` VALUES (3,0,'A');
DELIMITER ;;
CREATE PROCEDURE `p`() BEGIN SELECT 1; END ;;
DELIMITER ;
-- Dump completed on 2024-05-02  3:04:05
