<beans xmlns:jdbc="http://www.springframework.org/schema/jdbc" xmlns:jpa="http://www.springframework.org/schema/data/jpa"
    default-autowire="constructor">
  <jdbc:data-source url="${url}"/>
  <jpa:entity-manager-factory entities="./model/*.ts" schema="${schema:create}"/>
  <jpa:auditing auditor-aware-ref="desk"/>
  <jpa:repositories base-package="./repositories">
    <jpa:query name="OwnerRepository.findWithPetsByFirstName" entity-graph="pets"/>
    <jpa:query name="OwnerRepository.findLockedByFirstName" lock="PESSIMISTIC_WRITE"/>
    <jpa:query name="OwnerRepository.olderThan">SELECT * FROM owner WHERE age > :age ORDER BY age;</jpa:query>
    <jpa:query name="OwnerRepository.joinedSince" sql="SELECT * FROM owner WHERE joined >= ? ORDER BY id"/>
    <jpa:query name="OwnerRepository.perCity"
        sql="SELECT city, COUNT(*) AS head_count FROM owner WHERE city IS NOT NULL GROUP BY city"/>
    <jpa:query name="OwnerRepository.birthday" modifying="true" clear-automatically="true"
        sql="UPDATE owner SET age = age + 1 WHERE city IN (:cities)"/>
    <jpa:query name="OwnerRepository.plusOne" procedure="plus_one"/>
  </jpa:repositories>
  <jpa:populator locations="owners.json"/>
  <bean id="transactionManager" class="org.springframework.orm.jpa.JpaTransactionManager"/>
  <bean class="beanwire/jdbc#JdbcTemplate"/>
  <bean id="desk" class="./clinic.ts#Desk"/>
  <bean id="clinic" class="./clinic.ts#Clinic"/>
</beans>
